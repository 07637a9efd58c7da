#include "base/value.h"

#include "base/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

__attribute__((format(printf, 2, 3))) static bool refuse(char hint[VALUE_HINT_SIZE],
                                                         const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(hint, VALUE_HINT_SIZE, format, arguments);
    va_end(arguments);
    return false;
}

bool value_flag(const char *text, bool *flag, char hint[VALUE_HINT_SIZE])
{
    return text_to_boolean(text, flag) || refuse(hint, "write yes or no");
}

bool value_choice(const char *text, const char *const *choices, int *index,
                  char hint[VALUE_HINT_SIZE])
{
    const int found = text_choice(text, choices);
    if (found >= 0) {
        *index = found;
        return true;
    }
    struct buffer others = {0};
    for (int i = 1; choices[i]; i++)
        buffer_printf(&others, "%s%s", choices[i + 1] ? ", " : " or ", choices[i]);
    refuse(hint, "write %s%s", choices[0], buffer_text(&others));
    buffer_free(&others);
    return false;
}

bool value_number(const char *text, const char *unit, double least, double most, double *number,
                  char hint[VALUE_HINT_SIZE])
{
    const bool read = text_to_quantity(text, (const char *const[]){"", unit, NULL}, number) >= 0;
    return (read && *number >= least && *number <= most) ||
           refuse(hint, "write a number from %.10g to %.10g", least, most);
}

bool value_integer(const char *text, int least, int most, int *number, char hint[VALUE_HINT_SIZE])
{
    double exact;
    if (!value_number(text, "", least, most, &exact, hint) || exact != (int)exact)
        return refuse(hint, "write a whole number from %d to %d", least, most);
    *number = (int)exact;
    return true;
}

bool value_frequency(const char *text, int *hz, char hint[VALUE_HINT_SIZE])
{
    static const char *const units[] = {"", "Hz", "k", "kHz", "M", "MHz", NULL};
    static const double factors[] = {1, 1, 1e3, 1e3, 1e6, 1e6};
    double number;
    const int unit = text_to_quantity(text, units, &number);
    const double exact = unit >= 0 ? number * factors[unit] : 0;
    if (exact < 1e5 || exact > 1e9)
        return refuse(hint, "write a frequency of 100kHz or more, such as 4MHz");
    *hz = (int)lround(exact);
    return true;
}

bool value_duration(const char *text, int bare_unit_ms, int least_ms, int most_ms, int *ms,
                    char hint[VALUE_HINT_SIZE])
{
    double exact;
    if (!text_to_duration(text, bare_unit_ms, &exact) || exact < least_ms || exact > most_ms)
        return refuse(hint, "write a time from %dms to %gs", least_ms, most_ms / 1000.0);
    *ms = (int)lround(exact);
    return true;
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
