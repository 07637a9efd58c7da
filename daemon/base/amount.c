#include "render/sources/sheet/number.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define MINUS_SIGN "\xe2\x88\x92"
/* More would not survive as a double. */
#define MOST_WHOLE_DIGITS 15
#define TELEPHONE_DIGITS 7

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

bool csv_number_read(const char *cell, char mark, struct csv_number *number)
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
