#include "base/unescape.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define ASCII_END 0x80

/* The end of the text: its last `length` letters spell `code`. A length of 0 is no escape. */
struct escape {
    size_t length;
    uint32_t code;
};

struct tail {
    const struct letter *letters;
    size_t count;
};

/* Counted from the end, from 1; 0 before the start. */
static uint32_t back(struct tail tail, size_t place)
{
    return place <= tail.count ? tail.letters[tail.count - place].code : 0;
}

static int ascii(uint32_t code)
{
    return code < ASCII_END ? (int)code : 0;
}

/* `opening`, then so many hexadecimal digits. */
static struct escape hexadecimal(struct tail tail, const char *opening, size_t digits)
{
    const size_t length = strlen(opening) + digits;
    for (size_t i = 0; opening[i]; i++)
        if (tolower(ascii(back(tail, length - i))) != opening[i])
            return (struct escape){0};
    uint32_t code = 0;
    for (size_t place = digits; place > 0; place--) {
        const int digit = tolower(ascii(back(tail, place)));
        if (!isxdigit(digit))
            return (struct escape){0};
        code = code * 16 + (uint32_t)(isdigit(digit) ? digit - '0' : digit - 'a' + 10);
    }
    return (struct escape){length, code};
}

static uint32_t named_entity(const char *name)
{
    /* clang-format off */
    static const struct {
        const char *name;
        char letter;
    } entities[] = {
        {"amp", '&'}, {"AMP", '&'}, {"lt", '<'}, {"LT", '<'}, {"gt", '>'}, {"GT", '>'},
        {"quot", '"'}, {"QUOT", '"'}, {"apos", '\''}, {"Tab", '\t'}, {"excl", '!'}, {"num", '#'},
        {"dollar", '$'}, {"percnt", '%'}, {"lpar", '('}, {"rpar", ')'}, {"ast", '*'},
        {"midast", '*'}, {"plus", '+'}, {"comma", ','}, {"period", '.'}, {"sol", '/'},
        {"colon", ':'}, {"semi", ';'}, {"equals", '='}, {"quest", '?'}, {"commat", '@'},
        {"lsqb", '['}, {"lbrack", '['}, {"bsol", '\\'}, {"rsqb", ']'}, {"rbrack", ']'},
        {"Hat", '^'}, {"lowbar", '_'}, {"UnderBar", '_'}, {"grave", '`'},
        {"DiacriticalGrave", '`'}, {"lcub", '{'}, {"lbrace", '{'}, {"verbar", '|'}, {"vert", '|'},
        {"VerticalLine", '|'}, {"rcub", '}'}, {"rbrace", '}'}};
    /* clang-format on */
    for (size_t i = 0; i < COUNT_OF(entities); i++)
        if (strcmp(entities[i].name, name) == 0)
            return (uint32_t)entities[i].letter;
    return LETTER_FOREIGN;
}

static struct escape entity(struct tail tail)
{
    size_t length = 2;
    while (length < LONGEST_ESCAPE &&
           (isalnum(ascii(back(tail, length))) || back(tail, length) == '#'))
        length++;
    if (length < 4 || back(tail, length) != '&')
        return (struct escape){0};
    char name[LONGEST_ESCAPE] = "", *end;
    for (size_t i = 0; i < length - 2; i++)
        name[i] = (char)back(tail, length - 1 - i);
    if (name[0] != '#')
        return (struct escape){length, named_entity(name)};
    const bool is_hex = tolower(name[1]) == 'x';
    const uint32_t code = (uint32_t)strtoul(name + 1 + is_hex, &end, is_hex ? 16 : 10);
    return (struct escape){*end ? 0 : length, code};
}

/* Bytes that are no UTF-8 stay as they are, which reads them as Latin-1. */
static struct escape multibyte(struct tail tail)
{
    static const uint32_t leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    const uint32_t last = back(tail, 1), before = back(tail, 2);
    if (last >> 10 == 0xdc00 >> 10 && before >> 10 == 0xd800 >> 10)
        return (struct escape){2, 0x10000 + ((before & 0x3ff) << 10) + (last & 0x3ff)};
    uint32_t code = 0;
    for (size_t length = 2; length < COUNT_OF(leads) && back(tail, length - 1) >> 6 == 2;
         length++) {
        code |= (back(tail, length - 1) & 0x3f) << 6 * (length - 2);
        const uint32_t bits = back(tail, length) - leads[length];
        if (bits < 0x80u >> length)
            return (struct escape){length, code | bits << 6 * (length - 1)};
    }
    return (struct escape){0};
}

static struct escape find_escape(struct tail tail)
{
    static const char controls[] = "t\tn\nr\r";
    const uint32_t last = back(tail, 1), before = back(tail, 2);
    if (last >= ASCII_END)
        return multibyte(tail);
    if (before == '\\' && ispunct((int)last))
        return (struct escape){2, last};
    if (before == '\\' && isalpha((int)last) && strchr(controls, (int)last))
        return (struct escape){2, (uint32_t)strchr(controls, (int)last)[1]};
    if (last == '"' && before == '"')
        return (struct escape){2, last};
    if (last == ';')
        return entity(tail);
    if (back(tail, 3) == '%')
        return hexadecimal(tail, "%", 2);
    if (back(tail, 4) == '\\' && back(tail, 3) == 'x')
        return hexadecimal(tail, "\\x", 2);
    return back(tail, 6) == '\\' ? hexadecimal(tail, "\\u", 4) : (struct escape){0};
}

size_t unescape_last(struct letter *letters, size_t count)
{
    for (struct escape escape; (escape = find_escape((struct tail){letters, count})).length;) {
        count -= escape.length - 1;
        letters[count - 1].code = escape.code;
    }
    const struct tail tail = {letters, count};
    const bool is_fold = (back(tail, 1) == ' ' || back(tail, 1) == '\t') && back(tail, 2) == '\n';
    return is_fold ? count - 2 - (back(tail, 3) == '\r') : count;
}
