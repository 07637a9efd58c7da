#include "drivers/value.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool value_flag(const char *text, bool *flag, struct panel_error *error)
{
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1", NULL};
    int index;
    if (!value_choice(text, words, &index, error))
        return panel_fail(error, "write yes or no");
    *flag = index % 2;
    return true;
}

bool value_choice(const char *text, const char *const *choices, int *index,
                  struct panel_error *error)
{
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(text, choices[i]) == 0) {
            *index = i;
            return true;
        }
    }
    panel_fail(error, "write %s", choices[0]);
    for (int i = 1; choices[i]; i++)
        panel_fail(error, "%s%s%s", error->message, choices[i + 1] ? ", " : " or ", choices[i]);
    return false;
}

/* Returns what follows the number, or NULL. Unlike strtod it is blind to the locale. */
static const char *read_decimal(const char *text, double *number)
{
    double sign = *text == '-' ? -1 : 1, digits = 0, divisor = 1;
    text += *text == '-' || *text == '+';
    bool in_fraction = false, any = false;
    for (; isdigit((unsigned char)*text) || (*text == '.' && !in_fraction); text++) {
        if (*text == '.') {
            in_fraction = true;
            continue;
        }
        digits = digits * 10 + (*text - '0');
        divisor *= in_fraction ? 10 : 1;
        any = true;
    }
    *number = sign * digits / divisor;
    return any && isfinite(*number) ? text + strspn(text, " \t") : NULL;
}

bool value_number(const char *text, const char *unit, double least, double most, double *number,
                  struct panel_error *error)
{
    const char *rest = read_decimal(text, number);
    if (!rest || (*rest && strcasecmp(rest, unit) != 0) || *number < least || *number > most)
        return panel_fail(error, "write a number from %.10g to %.10g", least, most);
    return true;
}

bool value_integer(const char *text, int least, int most, int *number, struct panel_error *error)
{
    double exact;
    if (!value_number(text, "", least, most, &exact, error) || exact != (int)exact)
        return panel_fail(error, "write a whole number from %d to %d", least, most);
    *number = (int)exact;
    return true;
}

struct unit {
    const char *name;
    double factor;
};

static bool read_quantity(const char *text, const struct unit *units, int least, int most, int *out)
{
    double number;
    const char *rest = read_decimal(text, &number);
    for (; rest && units->name; units++) {
        double scaled = number * units->factor;
        if (strcasecmp(rest, units->name) == 0 && scaled >= least && scaled <= most) {
            *out = (int)lround(scaled);
            return true;
        }
    }
    return false;
}

bool value_frequency(const char *text, int *hz, struct panel_error *error)
{
    static const struct unit units[] = {{"", 1},    {"Hz", 1},    {"kHz", 1e3}, {"k", 1e3},
                                        {"M", 1e6}, {"MHz", 1e6}, {NULL, 0}};
    return read_quantity(text, units, 100000, 1000000000, hz) ||
           panel_fail(error, "write a frequency of 100kHz or more, such as 4MHz");
}

bool value_duration(const char *text, int bare_unit_ms, int least_ms, int most_ms, int *ms,
                    struct panel_error *error)
{
    const struct unit units[] = {{"", bare_unit_ms}, {"ms", 1}, {"s", 1000}, {NULL, 0}};
    return read_quantity(text, units, least_ms, most_ms, ms) ||
           panel_fail(error, "write a time from %dms to %gs", least_ms, most_ms / 1000.0);
}

int value_byte(const char *text, size_t length)
{
    bool prefixed = length > 2 && strncasecmp(text, "0x", 2) == 0;
    if (prefixed) {
        text += 2;
        length -= 2;
    }
    if (length != 2 && !(prefixed && length == 1))
        return -1;
    char digits[3] = {0};
    memcpy(digits, text, length);
    return strspn(digits, "0123456789abcdefABCDEF") == length ? (int)strtol(digits, NULL, 16) : -1;
}
