#include "render/sources/feed/month.h"

#include "base/text.h"

#include <string.h>
#include <strings.h>
#include <unicode/uchar.h>
#include <unicode/udat.h>
#include <unicode/ustring.h>

#define NAME_SIZE 64
#define SHORTEST_START 3

int month_in_english(const char *word)
{
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    for (int i = 0; strlen(word) >= SHORTEST_START && i < 12; i++)
        if (strncasecmp(word, names[i], strlen(word)) == 0)
            return i + 1;
    return 0;
}

/* In lower case and with no full stop. Returns its length in letters. */
static int32_t fold(const UChar *name, char folded[NAME_SIZE])
{
    UErrorCode status = U_ZERO_ERROR;
    UChar lower[NAME_SIZE];
    int32_t length = u_strFoldCase(lower, NAME_SIZE, name, -1, U_FOLD_CASE_DEFAULT, &status);
    length -= U_SUCCESS(status) && length > 0 && lower[length - 1] == '.';
    u_strToUTF8(folded, NAME_SIZE, NULL, lower, length, &status);
    if (status != U_ZERO_ERROR)
        folded[0] = '\0';
    return length;
}

/* Adds names twelve at a time. A language may have one form with a day and another alone. */
static void load_names(const char *language, json_t *names)
{
    static const UDateFormatSymbolType forms[] = {UDAT_MONTHS, UDAT_STANDALONE_MONTHS,
                                                  UDAT_SHORT_MONTHS, UDAT_STANDALONE_SHORT_MONTHS};
    UErrorCode status = U_ZERO_ERROR;
    UDateFormat *format =
        udat_open(UDAT_PATTERN, UDAT_PATTERN, language, u"UTC", -1, u"M", -1, &status);
    for (int32_t i = 0; format && i < 12 * (int32_t)COUNT_OF(forms); i++) {
        UChar name[NAME_SIZE] = {0};
        char folded[NAME_SIZE];
        status = U_ZERO_ERROR;
        udat_getSymbols(format, forms[i / 12], i % 12, name, NAME_SIZE - 1, &status);
        fold(name, folded);
        json_array_append_new(names, json_string_nocheck(folded));
    }
    udat_close(format);
}

int month_in_any_language(struct date_reader *reader, const char *word)
{
    static const char *const languages[] = {"de", "de_AT", "fr", "es", "it", "nl", "pt", "pl", "ru",
                                            "uk", "sv",    "da", "nb", "fi", "cs", "sk", "hu", "ro",
                                            "tr", "el",    "bg", "ca", "id", "ar", "he"};
    if (!reader->month_names) {
        reader->month_names = json_array();
        if (reader->language[0])
            load_names(reader->language, reader->month_names);
        for (size_t i = 0; i < COUNT_OF(languages); i++)
            load_names(languages[i], reader->month_names);
    }
    UErrorCode status = U_ZERO_ERROR;
    UChar wide[NAME_SIZE] = {0};
    char folded[NAME_SIZE];
    /* Mrz is Windows's German, which ICU lacks. */
    u_strFromUTF8(wide, NAME_SIZE - 1, NULL, strcasecmp(word, "Mrz") == 0 ? "März" : word, -1,
                  &status);
    if (U_FAILURE(status) || fold(wide, folded) < SHORTEST_START || !folded[0])
        return 0;
    /* A whole name comes before the start of another: Czech has červen and červenec. */
    int begun = 0;
    for (size_t i = 0; i < json_array_size(reader->month_names); i++) {
        const char *name = json_string_value(json_array_get(reader->month_names, i));
        if (strcmp(name, folded) == 0)
            return (int)(i % 12) + 1;
        if (!begun && strncmp(name, folded, strlen(folded)) == 0)
            begun = (int)(i % 12) + 1;
    }
    return begun;
}
