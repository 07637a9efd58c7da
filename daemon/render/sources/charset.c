#include "render/sources/charset.h"

#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <strings.h>

#define WESTERN "WINDOWS-1252"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
/* Other scripts have whole words beyond ASCII; Western languages, a letter or three. */
#define LONGEST_WESTERN_RUN 4

/* Writers name the standard set and use Microsoft's larger one. */
static const char *iconv_name(const char *label)
{
    /* clang-format off */
    static const struct {
        const char *name, *labels[12];
    } sets[] = {
        {WESTERN, {"iso-8859-1", "iso8859-1", "iso88591", "latin1", "latin-1", "l1", "cp1252",
                   "x-cp1252", "windows-1252"}},
        {"GB18030", {"gb2312", "gb-2312", "gb-2312-80", "gbk", "x-gbk", "chinese", "csgb2312"}},
        {"CP932", {"shift-jis", "sjis", "x-sjis", "ms932", "ms-kanji", "windows-31j", "csshiftjis"}},
        {"EUC-JP-MS", {"euc-jp", "x-euc-jp"}},
        {"ISO-2022-JP-3", {"iso-2022-jp", "csiso2022jp"}},
        {"CP949", {"euc-kr", "ks-c-5601-1987", "ks-c-5601-1989", "ksc5601", "ksc-5601", "korean",
                   "windows-949", "cseuckr"}},
        {"BIG5-HKSCS", {"big5", "cn-big5", "csbig5", "x-x-big5"}},
        {"CP874", {"tis-620", "iso-8859-11", "iso8859-11", "iso885911", "dos-874", "windows-874"}},
        {"CP1254", {"iso-8859-9", "iso8859-9", "iso88599", "latin5", "l5", "x-cp1254"}},
        {"CP1250", {"x-cp1250"}},
        {"CP1251", {"x-cp1251", "win-1251"}},
        {"ISO-8859-8", {"iso-8859-8-i", "iso-8859-8-e", "logical", "visual"}},
        {"ISO-8859-6", {"iso-8859-6-i", "iso-8859-6-e"}},
        {"KOI8-R", {"koi", "koi8"}},
        {"MACINTOSH", {"x-mac-roman", "macroman"}},
        {"MAC-CYRILLIC", {"x-mac-cyrillic", "x-mac-ukrainian"}}};
    /* clang-format on */
    for (size_t i = 0; i < COUNT_OF(sets); i++)
        if (text_choice(label, sets[i].labels) >= 0)
            return sets[i].name;
    return label;
}

const char *charset_windows_character(uint8_t byte)
{
    static const char *const characters[] = {"€", "",  "‚", "ƒ", "„", "…", "†", "‡", "ˆ", "‰", "Š",
                                             "‹", "Œ", "",  "Ž", "",  "",  "‘", "’", "“", "”", "•",
                                             "–", "—", "˜", "™", "š", "›", "œ", "",  "ž", "Ÿ"};
    return characters[byte % COUNT_OF(characters)];
}

/* Shortened summaries end in half a character. Any other stray byte was pasted from Windows. */
static bool is_cut_character(const uint8_t *at, const struct input *input)
{
    const bool has_next = at + 1 < input->data + input->size;
    return *at == 0xc2 || *at == 0xc3 ||
           (*at > 0xc3 && at > input->data + 1 && (at[-1] & 0xc0) == 0x80 && at[-2] >= 0x80) ||
           (*at >= 0xe0 && has_next && (at[1] & 0xc0) == 0x80);
}

/* UTF-8 where it is that, and Windows-1252 where not. */
static void decode_mixed(const struct input *input, bool is_mostly_utf8, struct buffer *text)
{
    const uint8_t *at = input->data, *end = at + input->size;
    at += input->size >= 3 && memcmp(at, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
    while (at < end) {
        const size_t valid = text_valid_length((const char *)at, (size_t)(end - at));
        buffer_append(text, at, valid);
        if ((at += valid) == end)
            break;
        if (is_mostly_utf8 && is_cut_character(at, input)) {
            buffer_printf(text, "?");
            while (at + 1 < end && (at[1] & 0xc0) == 0x80)
                at++;
        } else if (*at < 0xa0) {
            buffer_printf(text, "%s", charset_windows_character(*at));
        } else {
            buffer_printf(text, "%c%c", 0xc0 | *at >> 6, 0x80 | (*at & 0x3f));
        }
        at++;
    }
}

/* False if the encoding is not known. A byte that it lacks costs one character. */
static bool decode_declared(const struct input *input, const char *encoding, struct buffer *text)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *from = (char *)input->data;
    for (size_t left = input->size; left > 0;) {
        char piece[4096], *to = piece;
        size_t room = sizeof piece;
        const bool stray =
            iconv(converter, &from, &left, &to, &room) == (size_t)-1 && errno != E2BIG;
        /* Vietnamese and Hebrew hold a letter back, in case an accent follows. */
        if (left == 0)
            iconv(converter, NULL, NULL, &to, &room);
        buffer_append(text, piece, sizeof piece - room);
        if (stray && left > 0) {
            buffer_printf(text, "?");
            from++;
            left--;
        }
    }
    iconv_close(converter);
    return true;
}

/*
 * Shift JIS is pairs of bytes, half of them ASCII, whose first would be Western punctuation.
 * Those that start kana are the rarest punctuation, so two of them are enough.
 */
static bool looks_japanese(const struct input *input)
{
    int run = 0;
    for (size_t i = 0; i + 1 < input->size && run <= LONGEST_WESTERN_RUN; i++) {
        const uint8_t first = input->data[i];
        if (first < 0x81 || first > 0x9f || input->data[i + 1] < 0x40) {
            run = 0;
            continue;
        }
        run += first == 0x82 || first == 0x83 ? 3 : 1;
        i++;
    }
    return run > LONGEST_WESTERN_RUN;
}

static bool decode_unlabelled(const struct input *input, bool is_said_western, struct buffer *text,
                              struct problem *problem)
{
    const char *bytes = (const char *)input->data;
    size_t good = 0, bad = 0, run = 0, longest_run = 0;
    for (size_t i = 0, valid_until = 0; i < input->size; i++) {
        if (i >= valid_until)
            valid_until = i + text_valid_length(bytes + i, input->size - i);
        bad += i == valid_until;
        good += i < valid_until && input->data[i] >= 0xc0;
        run = input->data[i] >= 0xa1 ? run + 1 : 0;
        longest_run = run > longest_run ? run : longest_run;
    }
    const bool is_mostly_utf8 = good >= bad;
    if (!is_mostly_utf8 && !is_said_western &&
        (longest_run > LONGEST_WESTERN_RUN || looks_japanese(input)))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the text is neither Unicode nor Western European; save it as UTF-8, or "
                           "give the source an \"encoding\" such as \"windows-1251\", \"gbk\" or "
                           "\"cp932\"");
    /* Among many Western letters, a pair that happens to be UTF-8 is still two letters. */
    if (good * 8 >= bad || !decode_declared(input, WESTERN, text))
        decode_mixed(input, is_mostly_utf8, text);
    return true;
}

bool charset_decode(const struct input *input, const char *chosen, const char *declared,
                    struct buffer *text, struct problem *problem)
{
    const char *name = iconv_name(chosen ? chosen : declared);
    const bool is_western = strcmp(name, WESTERN) == 0;
    /* ISO 2022 is all ASCII and escapes. */
    const bool is_shifted =
        strncasecmp(name, "ISO-2022", 8) == 0 && memchr(input->data, 0x1b, input->size);
    if (!is_shifted && (chosen || memchr(input->data, 0, input->size) ||
                        text_valid_length((const char *)input->data, input->size) == input->size))
        return text_decode(input->data, input->size, chosen ? name : WESTERN, text, problem);
    /* Servers say UTF-8 or ASCII of whatever Windows saved. */
    const bool is_telling =
        name[0] && !is_western && strncasecmp(name, "utf", 3) != 0 && !strcasestr(name, "ascii");
    if (!(is_telling && decode_declared(input, name, text)) &&
        !decode_unlabelled(input, is_western, text, problem))
        return false;
    return (buffer_reserve(text, 0) && !text->failed) || problem_no_memory(problem);
}
