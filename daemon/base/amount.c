#include "base/amount.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define MINUS_SIGN "\xe2\x88\x92"
/* More would not survive as a double. */
#define MOST_WHOLE_DIGITS 15
#define TELEPHONE_DIGITS 7
#define LONGEST_AMOUNT 64

static size_t grouping_length(const char *at, char mark)
{
    static const char *const marks[] = {
        ".", ",", " ", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99"};
    for (size_t i = 0; *at != mark && i < COUNT_OF(marks); i++)
        if (strncmp(at, marks[i], strlen(marks[i])) == 0)
            return strlen(marks[i]);
    return 0;
}

/* Copies the digits before the decimal mark, and returns what follows them; NULL if malformed. */
static const char *read_whole(const char *at, char mark, char digits[MOST_WHOLE_DIGITS + 1])
{
    size_t count = strspn(at, DIGITS), groups = 0;
    if (count > MOST_WHOLE_DIGITS || (count > 1 && at[0] == '0'))
        return NULL;
    const bool may_group = count >= 1 && count <= 3 && at[0] != '0';
    const char separator = at[count];
    memcpy(digits, at, count);
    at += count;
    for (size_t gap; may_group && *at == separator && (gap = grouping_length(at, mark)); groups++) {
        if (strspn(at + gap, DIGITS) != 3 || count + 3 > MOST_WHOLE_DIGITS)
            return NULL;
        memcpy(digits + count, at + gap, 3);
        count += 3;
        at += gap + 3;
    }
    digits[count] = '\0';
    const bool address = separator == '.' && groups == 3,
               telephone = separator == ' ' && groups > 1;
    return (address || telephone) && *at != mark ? NULL : at;
}

bool amount_read_plain(const char *cell, char mark, struct amount *number)
{
    char digits[MOST_WHOLE_DIGITS + 1], plain[96];
    const size_t sign = strncmp(cell, MINUS_SIGN, 3) == 0 ? 3 : cell[0] == '-' || cell[0] == '+';
    const char *rest = strlen(cell) < 48 ? read_whole(cell + sign, mark, digits) : NULL;
    if (!rest || (cell[0] == '+' && strlen(digits) >= TELEPHONE_DIGITS))
        return false;
    const size_t decimals = *rest == mark ? strspn(rest + 1, DIGITS) : 0;
    const char *fraction = decimals ? rest + 1 : rest, *exponent = fraction + decimals;
    /* Without its sign, an exponent is more likely a code such as 2E5. */
    const bool scientific =
        (*exponent == 'e' || *exponent == 'E') && (exponent[1] == '+' || exponent[1] == '-');
    if ((!digits[0] && !decimals) || (*exponent && !scientific))
        return false;
    snprintf(plain, sizeof plain, "%s0%s.%s", sign && cell[0] != '+' ? "-" : "", digits, fraction);
    if (!text_to_number(plain, &number->value))
        return false;
    const double shown = (double)decimals - (scientific ? strtod(exponent + 1, NULL) : 0);
    number->decimals = shown < 0 ? 0 : shown > MOST_WHOLE_DIGITS ? MOST_WHOLE_DIGITS : (int)shown;
    return true;
}

/* clang-format off */
static const char *const currencies[] = {
    "€", "$", "£", "¥", "￥", "₹", "₽", "₩", "₺", "₪", "₫", "฿", "₴", "₦", "₱", "円", "元", "R$",
    "US$", "A$", "C$", "NZ$", "HK$", "kr", "kr.", "zł", "Kč", "Ft", "lei", "Fr.", "Rs", "Rs.", "EUR",
    "USD", "GBP", "CHF", "JPY", "CNY", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN", "CZK",
    "HUF", "INR", "BRL", "MXN", "ZAR", "Euro", NULL};
static const char *const measures[] = {
    "%", "°", "°C", "°F", "mg", "g", "kg", "t", "lb", "lbs", "oz", "mm", "cm", "m", "km", "in", "ft",
    "mi", "m²", "m³", "ml", "cl", "l", "ms", "s", "sec", "min", "h", "m/s", "km/h", "mph", "Hz",
    "kHz", "MHz", "V", "mV", "mA", "W", "kW", "Wh", "kWh", "MWh", "Pa", "hPa", "kPa", "bar", "psi",
    "ppm", "µg/m³", "dB", "lx", "lux", "kcal", "kJ", "kB", "MB", "GB", "TB", "pcs", "Stk.", NULL};
/* clang-format on */

bool amount_is_unit(const char *text)
{
    return text_choice(text, currencies) >= 0 || text_choice(text, measures) >= 0;
}

static char *trim_narrow_spaces(char *text)
{
    static const char space[] = "\xe2\x80\xaf";
    text = text_trim(text + (strncmp(text, space, 3) == 0 ? 3 : 0));
    if (strlen(text) >= 3 && strcmp(text + strlen(text) - 3, space) == 0)
        text[strlen(text) - 3] = '\0';
    return text;
}

/* Cuts the longest currency that the text starts with. */
static char *after_currency(char *text)
{
    size_t longest = 0;
    for (const char *const *each = currencies; *each; each++)
        if (strlen(*each) > longest && strncasecmp(text, *each, strlen(*each)) == 0)
            longest = strlen(*each);
    return trim_narrow_spaces(text + longest);
}

static bool read_with_unit(const char *cell, char mark, struct amount *number)
{
    char copy[LONGEST_AMOUNT];
    if (amount_read_plain(cell, mark, number))
        return true;
    if (!text_copy(copy, sizeof copy, cell))
        return false;
    char *text = text_trim(copy), *end = text + strlen(text);
    /* Accountants put a debt in brackets. */
    const bool in_brackets = text[0] == '(' && end[-1] == ')';
    if (in_brackets)
        *--end = '\0';
    const size_t minus = in_brackets || text[0] == '-'       ? 1
                         : strncmp(text, MINUS_SIGN, 3) == 0 ? 3
                                                             : 0;
    char *digits = after_currency(text + minus);
    char *unit = digits + strlen(digits);
    while (unit > digits && !strchr(DIGITS, unit[-1]))
        unit--;
    /* 12,- is a round price. */
    const char *name = trim_narrow_spaces(unit + (unit[0] == mark && unit[1] == '-' ? 2 : 0));
    const bool is_percentage = strcmp(name, "%") == 0;
    if (name[0] && !amount_is_unit(name))
        return false;
    *unit = '\0';
    if (!amount_read_plain(digits, mark, number))
        return false;
    number->value = (minus ? -number->value : number->value) / (is_percentage ? 100 : 1);
    return true;
}

bool amount_read(const char *cell, char mark, struct amount *number)
{
    return read_with_unit(cell, mark, number) ||
           read_with_unit(cell, mark == '.' ? ',' : '.', number);
}
