#include "render/sources/sheet/format.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unicode/udat.h>
#include <unicode/unum.h>
#include <unicode/ustring.h>

#define PLACES "0#?"
#define GENERAL 'G'
#define MOST_DECIMALS 15
#define LARGEST_FIXED 1e15

static void read_symbol(const UNumberFormat *format, UNumberFormatSymbol symbol, char mark[8])
{
    UErrorCode status = U_ZERO_ERROR;
    UChar wide[4] = {0};
    unum_getSymbol(format, symbol, wide, 3, &status);
    if (U_SUCCESS(status))
        u_strToUTF8(mark, 8, NULL, wide, 1, &status);
}

struct formatter formatter_for(const char *language)
{
    struct formatter formatter = {language, ".", ",", .dates = NULL};
    UErrorCode status = U_ZERO_ERROR;
    UNumberFormat *format = unum_open(UNUM_DECIMAL, NULL, 0, language, NULL, &status);
    if (U_SUCCESS(status)) {
        read_symbol(format, UNUM_DECIMAL_SEPARATOR_SYMBOL, formatter.decimal_mark);
        read_symbol(format, UNUM_GROUPING_SEPARATOR_SYMBOL, formatter.group_mark);
    }
    unum_close(format);
    /* The digits are always Western, so Arabic's marks would not go with them. */
    if (!strchr(".,", formatter.decimal_mark[0]))
        formatter = (struct formatter){language, ".", ",", .dates = NULL};
    return formatter;
}

void formatter_free(struct formatter *formatter)
{
    udat_close((UDateFormat *)formatter->dates);
}

const char *format_built_in(int64_t number)
{
    /* clang-format off */
    static const char *const codes[] = {
        [1] = "0", "0.00", "#,##0", "#,##0.00", "#,##0", "#,##0", "#,##0.00", "#,##0.00", "0%",
        "0.00%", "0.00E+00", "# ?/?", "# ?\?/?\?", [14] = "[short]", "d-mmm-yy", "d-mmm", "mmm-yy", "h:mm AM/PM",
        "h:mm:ss AM/PM", "hh:mm", "hh:mm:ss", "[short] hh:mm", [37] = "#,##0;(#,##0)",
        "#,##0;(#,##0)", "#,##0.00;(#,##0.00)", "#,##0.00;(#,##0.00)", "#,##0", "#,##0", "#,##0.00",
        "#,##0.00", "mm:ss", "[h]:mm:ss", "mm:ss.0", "0.0E+0"};
    /* clang-format on */
    const bool is_asian_date = (number >= 27 && number <= 36) || (number >= 50 && number <= 58);
    const char *code = number < (int64_t)COUNT_OF(codes) ? codes[number] : NULL;
    return is_asian_date ? "[short]" : code ? code : "";
}

static void append_literal(const char *text, size_t length, struct buffer *pattern)
{
    for (size_t i = 0; i < length; i++)
        buffer_printf(pattern, "%c%c", PATTERN_LITERAL, text[i]);
}

static size_t character_length(const char *text)
{
    size_t length = text[0] != '\0';
    while (length && (text[length] & 0xc0) == 0x80)
        length++;
    return length;
}

/* A currency, or elapsed time. Colours and conditions show nothing. */
static void take_bracket(const char *inside, size_t length, struct buffer *pattern)
{
    const char *unit = length ? strchr("hms", tolower((unsigned char)inside[0])) : NULL;
    if (inside[0] == '$')
        append_literal(inside + 1, strcspn(inside + 1, "-]"), pattern);
    else if (strncmp(inside, "short]", 6) == 0)
        buffer_printf(pattern, "%c", PATTERN_SHORT_DATE);
    else if (unit && length <= 2)
        buffer_printf(pattern, "%c", PATTERN_ELAPSED[*unit == 'h' ? 0 : *unit == 'm' ? 1 : 2]);
}

/* Appends the next piece of a code in a form with no quotes or brackets. Returns what follows. */
static const char *take_piece(const char *at, struct buffer *pattern)
{
    const size_t next = character_length(at + 1);
    if (*at == '"' || *at == '[') {
        const size_t length = strcspn(at + 1, *at == '"' ? "\"" : "]");
        (*at == '"' ? append_literal : take_bracket)(at + 1, length, pattern);
        return at + 1 + length + (at[length + 1] != '\0');
    }
    if (strchr("\\_*", *at)) {
        append_literal(at + 1, *at == '\\' ? next : 0, pattern);
        return at + 1 + next;
    }
    static const char *const words[][2] = {{"General", "G"}, {"@", "G"},  {"AM/PM", "a"},
                                           {"A/P", "a"},     {"E+", "E"}, {"E-", "E"}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strncasecmp(at, words[i][0], strlen(words[i][0])) == 0) {
            buffer_printf(pattern, "%s", words[i][1]);
            return at + strlen(words[i][0]);
        }
    }
    if (strchr(PLACES ".,%/ymdhsYMDHS", *at))
        buffer_printf(pattern, "%c", tolower((unsigned char)*at));
    else
        append_literal(at, 1, pattern);
    return at + 1;
}

/* Whether the section begins with a condition such as [<=999], and if so whether it holds. */
static bool has_condition(const char *section, double value, bool *holds)
{
    while (section[0] == '[' && !strchr("<>=", section[1]) && strchr(section, ']'))
        section = strchr(section, ']') + 1;
    const size_t signs = section[0] == '[' ? strspn(section + 1, "<>=") : 0;
    if (signs == 0)
        return false;
    const double bound = strtod(section + 1 + signs, NULL);
    *holds = memchr(section + 1, value < bound ? '<' : value > bound ? '>' : '=', signs) != NULL;
    return true;
}

/*
 * Without conditions, sections are for positive numbers, negative ones and zero, and the first
 * stands in for any that is missing. Returns whether the one chosen shows the sign itself.
 */
static bool choose_section(const char *code, double value, struct buffer *pattern)
{
    const int wanted = value < 0 ? 1 : value == 0 ? 2 : 0;
    bool is_conditional = false;
    const char *at = code;
    for (int index = 0;; index++) {
        bool holds = is_conditional || index == wanted;
        is_conditional |= has_condition(at, value, &holds);
        buffer_free(pattern);
        while (*at && *at != ';')
            at = take_piece(at, pattern);
        if (holds)
            return !is_conditional && wanted == 1;
        if (!*at++)
            break;
    }
    buffer_free(pattern);
    for (at = code; *at && *at != ';';)
        at = take_piece(at, pattern);
    return false;
}

/* What a pattern asks of a number. */
struct shape {
    int whole_places, decimals, needed_decimals;
    double scale;
    bool groups, is_date, is_scientific;
    const char *under; /* a fraction's stroke; else NULL */
};

static struct shape shape_of(const char *pattern)
{
    struct shape shape = {.scale = 1};
    bool after_point = false;
    for (const char *at = pattern; *at; at += 1 + (*at == PATTERN_LITERAL)) {
        const bool is_place = strchr(PLACES, *at) && !shape.is_scientific;
        shape.whole_places += is_place && !after_point;
        shape.decimals += is_place && after_point && shape.decimals < MOST_DECIMALS;
        if (is_place && after_point && *at == '0')
            shape.needed_decimals = shape.decimals;
        after_point |= *at == '.';
        shape.is_date |= strchr("ymdhsL" PATTERN_ELAPSED, *at) != NULL;
        shape.is_scientific |= *at == 'E';
        if (*at == '/' && at > pattern && strchr(PLACES, at[-1]) && at[1] && !strchr(at + 1, '.'))
            shape.under = at + 1;
        /* A comma with no digit after it counts in thousands. */
        if (*at == ',' && at[1] && strchr(PLACES, at[1]))
            shape.groups = true;
        else if (*at == '%' || (*at == ',' && shape.whole_places))
            shape.scale *= *at == '%' ? 100 : 0.001;
    }
    return shape;
}

static void append_marked(const struct formatter *formatter, const char *number, struct buffer *out)
{
    const size_t whole = strcspn(number, ".");
    buffer_printf(out, "%.*s%s%s", (int)whole, number, number[whole] ? formatter->decimal_mark : "",
                  number + whole + (number[whole] != '\0'));
}

static void append_general(const struct formatter *formatter, double value, struct buffer *out)
{
    char number[32];
    snprintf(number, sizeof number, "%.*G", fabs(value) < 1e7 ? 10 : 15, value);
    append_marked(formatter, number, out);
}

/* The digits from `*done` up to `end`. */
static void append_whole(const struct formatter *formatter, const struct shape *shape,
                         const char *digits, int *done, int end, struct buffer *out)
{
    const int length = (int)strcspn(digits, ".");
    for (; *done < end; ++*done) {
        const int left = length - *done - 1;
        buffer_printf(out, "%c%s", digits[*done],
                      shape->groups && left > 0 && left % 3 == 0 ? formatter->group_mark : "");
    }
}

static void append_fixed(const struct formatter *formatter, double value, const char *pattern,
                         const struct shape *shape, struct buffer *out)
{
    char rounded[64];
    const double unit = pow(10, shape->decimals);
    /* A half goes up, even where the nearest double is a little less. */
    snprintf(rounded, sizeof rounded, "%.*f", shape->decimals,
             round(value * unit * (1 + 4e-16)) / unit);
    const char *digits = rounded + (rounded[0] == '0');
    const int length = (int)strcspn(digits, ".");
    int done = 0, places_left = shape->whole_places, decimals = shape->decimals;
    while (decimals > shape->needed_decimals && digits[length + decimals] == '0')
        decimals--;
    for (const char *at = pattern; *at; at++) {
        if (*at == PATTERN_LITERAL || *at == '%' || *at == '/') {
            buffer_append(out, at += *at == PATTERN_LITERAL, 1);
        } else if (*at == GENERAL) {
            append_general(formatter, value, out);
        } else if (*at == '.' && done <= length) {
            append_whole(formatter, shape, digits, &done, length, out);
            buffer_printf(out, "%s%.*s", decimals ? formatter->decimal_mark : "", decimals,
                          decimals ? digits + length + 1 : "");
            done = length + 1;
        } else if (strchr(PLACES, *at) && places_left > 0) {
            if (places_left-- > length && *at == '0')
                buffer_printf(out, "0");
            append_whole(formatter, shape, digits, &done, length - places_left, out);
        }
    }
}

/* `under` is the pattern after the stroke: the denominator, or a place for each of its digits. */
static void append_fraction(double value, const char *under, struct buffer *out)
{
    long least = 0, most = 0, best = 1;
    for (; *under &&
           (*under == PATTERN_LITERAL ? isdigit((unsigned char)under[1])
                                      : !!strchr(PLACES, *under)) &&
           most < 1000;
         under++) {
        under += *under == PATTERN_LITERAL;
        most = most * 10 + (isdigit((unsigned char)*under) ? *under - '0' : 9);
        least = isdigit((unsigned char)*under) ? most : 1;
    }
    const double whole = floor(fabs(value)), part = fabs(value) - whole;
    for (long each = best = least > 0 ? least : 1; each <= most; each++)
        if (fabs(round(part * (double)each) / (double)each - part) <
            fabs(round(part * (double)best) / (double)best - part))
            best = each;
    const long over = lround(part * (double)best);
    buffer_printf(out, "%s", value < 0 ? "-" : "");
    if (over == 0 || over == best)
        buffer_printf(out, "%.0f", whole + (over > 0));
    else if (whole > 0)
        buffer_printf(out, "%.0f %ld/%ld", whole, over, best);
    else
        buffer_printf(out, "%ld/%ld", over, best);
}

static void append_number(const struct formatter *formatter, double value, const char *pattern,
                          const struct shape *shape, bool shows_sign, struct buffer *out)
{
    const double size = fabs(value) * shape->scale;
    char number[48];
    if (shape->is_scientific) {
        snprintf(number, sizeof number, "%.*E", shape->decimals, value);
        append_marked(formatter, number, out);
    } else if (shape->is_date || !(size < LARGEST_FIXED)) {
        append_general(formatter, value, out);
    } else if (shape->under) {
        append_fraction(value, shape->under, out);
    } else {
        const bool is_zero = !strchr(pattern, GENERAL) && size * pow(10, shape->decimals) < 0.5;
        buffer_printf(out, "%s", value < 0 && !shows_sign && !is_zero ? "-" : "");
        append_fixed(formatter, size, pattern, shape, out);
    }
}

bool format_number(struct formatter *formatter, double value, const char *code, struct buffer *out)
{
    struct buffer pattern = {0};
    const bool shows_sign = choose_section(code[0] ? code : "General", value, &pattern);
    const struct shape shape = shape_of(buffer_text(&pattern));
    const bool is_date = shape.is_date && format_date(formatter, value, buffer_text(&pattern), out);
    if (!is_date)
        append_number(formatter, value, buffer_text(&pattern), &shape, shows_sign, out);
    buffer_free(&pattern);
    return !is_date;
}
