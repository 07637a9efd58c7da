#include "render/locale/locale.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/spelling.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unicode/ucal.h>
#include <unicode/uchar.h>
#include <unicode/udat.h>
#include <unicode/udatpg.h>
#include <unicode/unumberformatter.h>
#include <unicode/ureldatefmt.h>
#include <unicode/ustring.h>

#define TEXT_UNITS 160

/* ICU is given local time as if it were UTC, so that the system's zone rules alone decide. */
static const UChar utc[] = u"UTC";

/* What is slow to open, for the language last used. */
static struct {
    char language[48], locale[ULOC_FULLNAME_CAPACITY];
    UDateTimePatternGenerator *patterns;
    UDateFormat *dates;
    URelativeDateTimeFormatter *relatives;
} cache;

static void use_language(const char *language)
{
    if (cache.locale[0] && strncmp(cache.language, language, sizeof cache.language - 1) == 0)
        return;
    if (cache.patterns)
        udatpg_close(cache.patterns);
    if (cache.dates)
        udat_close(cache.dates);
    if (cache.relatives)
        ureldatefmt_close(cache.relatives);
    memset(&cache, 0, sizeof cache);
    text_copy(cache.language, sizeof cache.language, language);
    UErrorCode error = U_ZERO_ERROR;
    /* An unknown language falls back to this, not to the environment's. */
    uloc_setDefault("en", &error);
    uloc_canonicalize(cache.language, cache.locale, sizeof cache.locale - 1, &error);
    if (U_FAILURE(error) || !cache.locale[0])
        text_copy(cache.locale, sizeof cache.locale, "en");
}

static bool append(UChar *text, int32_t length, UErrorCode error, struct buffer *out,
                   struct problem *problem)
{
    char utf8[TEXT_UNITS * 3 + 1];
    /* A narrow no-break space is under a pixel wide in small text. */
    for (int32_t i = 0; U_SUCCESS(error) && i < length; i++)
        if (text[i] == 0x202f)
            text[i] = 0xa0;
    u_strToUTF8(utf8, sizeof utf8, &length, text, length, &error);
    if (U_FAILURE(error))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "cannot format this in the language \"%s\": %s", cache.language,
                           u_errorName(error));
    return buffer_append(out, utf8, (size_t)length) || problem_no_memory(problem);
}

static bool append_pattern(const UChar *pattern, UDate time, UErrorCode error, struct buffer *out,
                           struct problem *problem)
{
    UChar text[TEXT_UNITS];
    if (!cache.dates)
        cache.dates =
            udat_open(UDAT_PATTERN, UDAT_PATTERN, cache.locale, utc, -1, u"y", -1, &error);
    if (U_SUCCESS(error))
        udat_applyPattern(cache.dates, false, pattern, -1);
    const int32_t length = udat_format(cache.dates, time, text, TEXT_UNITS, NULL, &error);
    return append(text, length, error, out, problem);
}

static bool append_style(const char *style, UDate time, struct buffer *out, struct problem *problem)
{
    /* clang-format off */
    static const char *const names[] = {
        "short", "medium", "long", "full", "day_month", "weekday_day_month",
        "weekday_day_month_long", "month_year", "weekday", "weekday_short", "month", "month_short",
        "time", "24h", "12h", "hour", NULL};
    static const UChar *const skeletons[] = {
        u"yMMdd", u"yMMMd", u"yMMMMd", u"yMMMMEEEEd", u"MMMd", u"MMMEd",
        u"MMMMEEEEd", u"yMMMM", u"EEEE", u"E", u"MMMM", u"MMM",
        u"jm", u"Hm", u"hm", u"j"};
    /* clang-format on */
    const int index = text_choice(style, names);
    if (index < 0)
        return spelling_unknown(problem, PROBLEM_UNUSABLE, "style", style, names);
    UErrorCode error = U_ZERO_ERROR;
    UChar pattern[TEXT_UNITS];
    if (!cache.patterns)
        cache.patterns = udatpg_open(cache.locale, &error);
    udatpg_getBestPattern(cache.patterns, skeletons[index], -1, pattern, TEXT_UNITS - 1, &error);
    return append_pattern(pattern, time, error, out, problem);
}

/* ICU's pattern for a strftime letter that gives a word, else NULL. */
static const UChar *pattern_of(char letter, bool with_day)
{
    switch (letter) {
    case 'a':
        return u"EEE";
    case 'A':
        return u"EEEE";
    case 'b':
    case 'h':
        return with_day ? u"MMM" : u"LLL";
    case 'B':
        return with_day ? u"MMMM" : u"LLLL";
    case 'p':
        return u"a";
    default:
        return NULL;
    }
}

static struct tm broken_down(const struct civil_time *time)
{
    const int64_t day = calendar_day_number(time->year, time->month, time->day);
    return (struct tm){.tm_year = time->year - 1900,
                       .tm_mon = time->month - 1,
                       .tm_mday = time->day,
                       .tm_hour = time->hour,
                       .tm_min = time->minute,
                       .tm_sec = time->second,
                       .tm_wday = (time->weekday + 1) % 7,
                       .tm_yday = (int)(day - calendar_day_number(time->year, 1, 1)),
                       .tm_gmtoff = time->utc_offset};
}

static void append_field(const char *directive, int64_t wall_ms, struct buffer *out)
{
    const struct civil_time local = calendar_local(wall_ms);
    const time_t seconds = (time_t)(wall_ms / SECOND_MS);
    struct tm fields = broken_down(&local), zone;
    if (localtime_r(&seconds, &zone)) {
        fields.tm_zone = zone.tm_zone;
        fields.tm_isdst = zone.tm_isdst;
    }
    char text[64];
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    buffer_append(out, text, strftime(text, sizeof text, directive, &fields));
#pragma GCC diagnostic pop
}

static bool format_time(const char *language, int64_t wall_ms, const char *style,
                        struct buffer *out, struct problem *problem)
{
    use_language(language);
    const UDate shifted = (UDate)(wall_ms + calendar_local(wall_ms).utc_offset * SECOND_MS);
    if (!strchr(style, '%'))
        return append_style(style, shifted, out, problem);
    /* Many languages decline a month's name after a day. */
    const bool with_day = strstr(style, "%d") || strstr(style, "%-d") || strstr(style, "%e");
    for (const char *at = style; *at;) {
        const size_t flags = *at == '%' && at[1] && strchr("-_0^", at[1]) ? 1 : 0;
        if (*at != '%' || !at[flags + 1]) {
            buffer_append(out, at++, 1);
            continue;
        }
        char directive[4] = {0};
        memcpy(directive, at, flags + 2);
        at += flags + 2;
        const UChar *pattern = pattern_of(directive[flags + 1], with_day);
        if (!pattern)
            append_field(directive, wall_ms, out);
        else if (!append_pattern(pattern, shifted, U_ZERO_ERROR, out, problem))
            return false;
    }
    return !out->failed || problem_no_memory(problem);
}

static bool format_number(const char *language, double number, const char *skeleton,
                          struct buffer *out, struct problem *problem)
{
    use_language(language);
    UErrorCode error = U_ZERO_ERROR;
    UChar text[TEXT_UNITS] = {0};
    u_strFromUTF8(text, TEXT_UNITS - 1, NULL, skeleton, -1, &error);
    UNumberFormatter *formatter = unumf_openForSkeletonAndLocale(text, -1, cache.locale, &error);
    UFormattedNumber *result = unumf_openResult(&error);
    unumf_formatDouble(formatter, number, result, &error);
    const int32_t length = unumf_resultToString(result, text, TEXT_UNITS, &error);
    unumf_closeResult(result);
    unumf_close(formatter);
    return append(text, length, error, out, problem);
}

static bool format_relative(const char *language, double amount, enum locale_unit unit,
                            bool capital, struct buffer *out, struct problem *problem)
{
    static const URelativeDateTimeUnit units[] = {
        UDAT_REL_UNIT_SECOND, UDAT_REL_UNIT_MINUTE, UDAT_REL_UNIT_HOUR, UDAT_REL_UNIT_DAY,
        UDAT_REL_UNIT_WEEK,   UDAT_REL_UNIT_MONTH,  UDAT_REL_UNIT_YEAR};
    use_language(language);
    UErrorCode error = U_ZERO_ERROR;
    UChar text[TEXT_UNITS] = {0};
    if (!cache.relatives)
        cache.relatives = ureldatefmt_open(cache.locale, NULL, UDAT_STYLE_LONG,
                                           UDISPCTX_CAPITALIZATION_NONE, &error);
    const int32_t length =
        ureldatefmt_format(cache.relatives, amount, units[unit], text, TEXT_UNITS, &error);
    if (capital)
        text[0] = (UChar)u_totitle(text[0]);
    return append(text, length, error, out, problem);
}

static int first_weekday(const char *language)
{
    use_language(language);
    UErrorCode error = U_ZERO_ERROR;
    UCalendar *calendar = ucal_open(utc, -1, cache.locale, UCAL_GREGORIAN, &error);
    if (U_FAILURE(error))
        return 1;
    const int from_sunday = ucal_getAttribute(calendar, UCAL_FIRST_DAY_OF_WEEK);
    ucal_close(calendar);
    return from_sunday == UCAL_SUNDAY ? 7 : from_sunday - 1;
}

const struct locale_formats locale_formats = {format_time, format_number, format_relative,
                                              first_weekday};
