/* Excel's date and time codes, put into ICU's. */
#include "base/calendar.h"
#include "base/text.h"
#include "render/sources/sheet/format.h"

#include <math.h>
#include <string.h>
#include <time.h>
#include <unicode/udat.h>
#include <unicode/udatpg.h>
#include <unicode/ustring.h>

#define TEXT_SIZE 256
#define SECONDS_A_DAY 86400.0
#define LAST_DAY 2958465 /* of 9999 */

/* The number of 1970-01-01. */
static double epoch_of(const struct formatter *formatter)
{
    return formatter->from_1904 ? 24107 : 25569;
}

bool format_read_date(const struct formatter *formatter, const char *text, double *value)
{
    struct tm time = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &time);
    if (!rest || (*rest && !strptime(rest, "T%H:%M:%S", &time)))
        return false;
    *value = epoch_of(formatter) +
             (double)calendar_day_number(time.tm_year + 1900, time.tm_mon + 1, time.tm_mday) +
             (time.tm_hour * 3600 + time.tm_min * 60 + time.tm_sec) / SECONDS_A_DAY;
    return true;
}

static bool open_dates(struct formatter *formatter)
{
    UErrorCode status = U_ZERO_ERROR;
    UChar pattern[sizeof formatter->short_date] = {0};
    UDateTimePatternGenerator *generator = udatpg_open(formatter->language, &status);
    udatpg_getBestPattern(generator, u"yMMdd", -1, pattern, COUNT_OF(pattern) - 1, &status);
    udatpg_close(generator);
    u_strToUTF8(formatter->short_date, sizeof formatter->short_date - 1, NULL, pattern, -1,
                &status);
    formatter->dates = (void *)udat_open(UDAT_PATTERN, UDAT_PATTERN, formatter->language, u"UTC",
                                         -1, u"y", -1, &status);
    return formatter->dates != NULL;
}

/* The next code letter, or 0. */
static char next_code(const char *at)
{
    while (*at && !strchr("ymdhsa" PATTERN_ELAPSED, *at))
        at += 1 + (*at == PATTERN_LITERAL);
    return *at;
}

static bool has_code(const char *at, char code)
{
    while (*at && *at != code)
        at += 1 + (*at == PATTERN_LITERAL);
    return *at != '\0';
}

/* "m" is minutes after hours or before seconds. */
static char icu_letter(const char *at, size_t run, char previous, bool has_half)
{
    switch (*at) {
    case 'm':
        return run <= 2 && (previous == 'h' || previous == 'H' || next_code(at + run) == 's') ? 'm'
                                                                                              : 'M';
    case 'd':
        return run > 2 ? 'E' : 'd';
    case 'h':
        return has_half ? 'h' : 'H';
    case '0':
        return 'S';
    default:
        return *at;
    }
}

static void translate(const struct formatter *formatter, const char *pattern, double value,
                      struct buffer *icu)
{
    static const double in_a_day[] = {24, 24 * 60, 24 * 3600};
    const bool has_half = has_code(pattern, 'a');
    bool is_quoted = false;
    char previous = 0;
    for (const char *at = pattern; *at;) {
        const char *elapsed = strchr(PATTERN_ELAPSED, *at);
        const bool is_code = strchr("ymdhsa0L", *at) != NULL;
        size_t run = is_code ? strspn(at, (char[]){*at, '\0'}) : 1;
        if (is_quoted == is_code)
            buffer_printf(icu, "'");
        is_quoted = !is_code;
        if (elapsed) {
            buffer_printf(icu, "%.0f", floor(value * in_a_day[elapsed - PATTERN_ELAPSED] + 1e-6));
        } else if (*at == PATTERN_SHORT_DATE) {
            buffer_printf(icu, "%s", formatter->short_date);
        } else if (is_code) {
            const size_t width = *at == 'y' ? (run > 2 ? 4 : 2) : run;
            for (size_t i = 0; i < width && i < 5; i++)
                buffer_printf(icu, "%c", icu_letter(at, run, previous, has_half));
        } else {
            run += *at == PATTERN_LITERAL;
            buffer_printf(icu, at[run - 1] == '\'' ? "'%c" : "%c", at[run - 1]);
        }
        if (is_code || elapsed)
            previous = *at;
        at += run;
    }
    buffer_printf(icu, "%s", is_quoted ? "'" : "");
}

bool format_date(struct formatter *formatter, double value, const char *pattern, struct buffer *out)
{
    if (value < 0 || value >= LAST_DAY + 1 || (!formatter->dates && !open_dates(formatter)))
        return false;
    struct buffer icu = {0};
    UErrorCode status = U_ZERO_ERROR;
    UChar wide[TEXT_SIZE] = {0};
    char text[3 * TEXT_SIZE] = "";
    translate(formatter, pattern, value, &icu);
    u_strFromUTF8(wide, TEXT_SIZE - 1, NULL, buffer_text(&icu), -1, &status);
    buffer_free(&icu);
    if (U_FAILURE(status))
        return false;
    udat_applyPattern((UDateFormat *)formatter->dates, false, wide, -1);
    const double seconds = (value - epoch_of(formatter)) * SECONDS_A_DAY;
    const double ms = has_code(pattern, '0') ? round(seconds * 1000) : round(seconds) * 1000;
    const int32_t length =
        udat_format((UDateFormat *)formatter->dates, ms, wide, TEXT_SIZE, NULL, &status);
    u_strToUTF8(text, sizeof text - 1, NULL, wide, length, &status);
    return U_SUCCESS(status) && buffer_printf(out, "%s", text);
}
