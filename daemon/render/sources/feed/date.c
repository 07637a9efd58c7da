#include "render/sources/feed/date.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/text.h"
#include "render/sources/feed/month.h"
#include "render/sources/zone_name.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define DIGITS "0123456789"
#define LONGEST_DATE 100
#define MOST_WORDS 12
#define WORD_SIZE 32

/* The pieces of a date, before it is known which is which. */
struct pieces {
    struct {
        int value;
        size_t digits;
    } numbers[3];
    size_t number_count;
    char separator; /* after the first number */
    char words[MOST_WORDS][WORD_SIZE];
    size_t word_count;

    bool has_time, has_offset;
    int hour, minute, second, offset;
    enum { ANY_HALF, MORNING, AFTERNOON } half;
    char zone[WORD_SIZE]; /* an abbreviation that is not in the list */
};

static bool zone_abbreviation(const char *word, int *offset)
{
    /* clang-format off */
    static const struct {
        const char *name;
        int minutes;
    } zones[] = {
        {"Z", 0}, {"UT", 0}, {"UTC", 0}, {"GMT", 0}, {"WET", 0}, {"WEST", 60}, {"BST", 60},
        {"CET", 60}, {"CEST", 120}, {"MET", 60}, {"MEST", 120},
        {"MEZ", 60}, {"MESZ", 120}, {"EET", 120}, {"EEST", 180},
        {"MSK", 180}, {"WAT", 60}, {"CAT", 120}, {"SAST", 120}, {"EAT", 180}, {"IDT", 180},
        {"PKT", 300}, {"ICT", 420}, {"WIB", 420}, {"SGT", 480}, {"HKT", 480}, {"PHT", 480},
        {"JST", 540}, {"KST", 540}, {"AWST", 480}, {"ACST", 570}, {"ACDT", 630}, {"AEST", 600},
        {"AEDT", 660}, {"NZST", 720}, {"NZDT", 780}, {"BRT", -180}, {"ART", -180}, {"NST", -210},
        {"NDT", -150}, {"ADT", -180}, {"EST", -300}, {"EDT", -240}, {"CST", -360}, {"CDT", -300},
        {"MST", -420}, {"MDT", -360}, {"PST", -480}, {"PDT", -420}, {"AKST", -540}, {"AKDT", -480},
        {"HST", -600}};
    /* clang-format on */
    for (size_t i = 0; i < COUNT_OF(zones); i++) {
        if (strcasecmp(word, zones[i].name) == 0) {
            *offset = zones[i].minutes * 60;
            return true;
        }
    }
    return false;
}

static const char *take_time(const char *at, struct pieces *pieces)
{
    char *end;
    pieces->has_time = true;
    pieces->hour = (int)strtol(at, &end, 10);
    pieces->minute = (int)strtol(end + 1, &end, 10);
    if (*end == ':' && strspn(end + 1, DIGITS) == 2)
        pieces->second = (int)strtol(end + 1, &end, 10);
    return *end == '.' ? end + 1 + strspn(end + 1, DIGITS) : end;
}

static bool add_number(struct pieces *pieces, const char *at, size_t digits)
{
    if (pieces->number_count == COUNT_OF(pieces->numbers) || digits > 4)
        return false;
    int value = 0;
    for (size_t i = 0; i < digits; i++)
        value = value * 10 + at[i] - '0';
    if (pieces->number_count == 0)
        pieces->separator = at[digits];
    pieces->numbers[pieces->number_count].value = value;
    pieces->numbers[pieces->number_count++].digits = digits;
    return true;
}

/* Returns what follows, or NULL. */
static const char *take_digits(const char *at, struct pieces *pieces)
{
    const size_t digits = strspn(at, DIGITS);
    const bool has_date =
        pieces->number_count == 3 || (pieces->number_count == 2 && pieces->numbers[1].digits == 4);
    if (!pieces->has_time && digits <= 2 && at[digits] &&
        strchr(has_date ? ":h." : ":h", at[digits]) && strspn(at + digits + 1, DIGITS) == 2)
        return take_time(at, pieces);
    if (pieces->number_count == 0 && (digits == 8 || digits == 14))
        return add_number(pieces, at, 4) && add_number(pieces, at + 4, 2) &&
                       add_number(pieces, at + 6, 2)
                   ? at + 8
                   : NULL;
    if (has_date && !pieces->has_time && digits == 6) {
        char time[16];
        snprintf(time, sizeof time, "%.2s:%.2s:%.2s", at, at + 2, at + 4);
        take_time(time, pieces);
        return at + digits;
    }
    return add_number(pieces, at, digits) ? at + digits : NULL;
}

static bool is_letter(char byte)
{
    return isalpha((unsigned char)byte) || (unsigned char)byte >= 0x80;
}

static const char *take_word(const char *at, struct pieces *pieces)
{
    static const char *const mornings[] = {"am", "a.m", "오전", "上午", "午前", NULL};
    static const char *const afternoons[] = {"pm", "p.m", "오후", "下午", "午後", NULL};
    char word[WORD_SIZE];
    int length = strncasecmp(at + 1, ".m", 2) == 0 ? 3 : 0;
    while (is_letter(at[length]))
        length++;
    snprintf(word, sizeof word, "%.*s", length, at);
    const bool may_be_zone = pieces->has_time && !pieces->has_offset;
    if (text_choice(word, mornings) >= 0)
        pieces->half = MORNING;
    else if (text_choice(word, afternoons) >= 0)
        pieces->half = AFTERNOON;
    else if (may_be_zone && zone_abbreviation(word, &pieces->offset))
        pieces->has_offset = true;
    else if (may_be_zone && length >= 2 && !word[strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")])
        text_copy(pieces->zone, sizeof pieces->zone, word);
    else if (pieces->word_count < MOST_WORDS)
        text_copy(pieces->words[pieces->word_count++], WORD_SIZE, word);
    return at + length;
}

static bool split(const char *text, struct pieces *pieces)
{
    for (const char *at = text, *after_offset; *at;) {
        /* What follows in brackets only repeats the zone. */
        if (*at == '(' && pieces->has_offset)
            break;
        int offset;
        if (pieces->has_time && (*at == '+' || (*at == '-' && pieces->number_count >= 2)) &&
            (after_offset = zone_read_offset(at, &offset))) {
            pieces->has_offset = true;
            pieces->offset = offset;
            at = after_offset;
        } else if (isdigit((unsigned char)*at)) {
            at = take_digits(at, pieces);
        } else {
            at = is_letter(*at) ? take_word(at, pieces) : at + 1;
        }
        if (!at)
            return false;
    }
    return true;
}

/* The weekday comes first, and Spanish calls Tuesday "mar". */
static int named_month(struct date_reader *reader, const struct pieces *pieces)
{
    int month = 0;
    for (size_t i = pieces->word_count; !month && i-- > 0;) {
        month = month_in_english(pieces->words[i]);
        if (!month && (i > 0 || pieces->word_count == 1))
            month = month_in_any_language(reader, pieces->words[i]);
    }
    return month || pieces->word_count < 2 ? month
                                           : month_in_any_language(reader, pieces->words[0]);
}

static bool order_numbers(const struct date_reader *reader, const struct pieces *pieces,
                          struct civil_time *date)
{
    const int first = pieces->numbers[0].value, second = pieces->numbers[1].value;
    if (pieces->numbers[0].digits == 4) {
        *date =
            (struct civil_time){.year = first, .month = second, .day = pieces->numbers[2].value};
        return true;
    }
    const bool is_clear = first > 12 || second > 12 || first == second || pieces->separator == '.';
    const bool is_american = is_clear ? second > 12 : strcasecmp(reader->language, "en-us") == 0;
    *date = (struct civil_time){.year = pieces->numbers[2].value,
                                .month = is_american ? first : second,
                                .day = is_american ? second : first};
    return is_clear || (reader->language[0] && strcasecmp(reader->language, "en") != 0);
}

static bool find_day(struct date_reader *reader, const struct pieces *pieces, int64_t *day)
{
    struct civil_time date = {0};
    if (pieces->number_count == 2) {
        const bool year_leads = pieces->numbers[0].digits == 4;
        date = (struct civil_time){.year = pieces->numbers[!year_leads].value,
                                   .month = named_month(reader, pieces),
                                   .day = pieces->numbers[year_leads].value};
    } else if (pieces->number_count != 3 || !order_numbers(reader, pieces, &date)) {
        return false;
    }
    date.year += date.year < 70 ? 2000 : date.year < 100 ? 1900 : 0;
    *day = calendar_day_number(date.year, date.month, date.day);
    return date.month >= 1 && date.month <= 12 && calendar_from_day_number(*day).day == date.day;
}

/* IST is India's, Ireland's and Israel's; it is likeliest to be the sign's own. */
static bool is_signs_zone(const char *abbreviation, int64_t clock, int *offset)
{
    const time_t near = (time_t)clock;
    struct tm local;
    if (!localtime_r(&near, &local) || strcmp(local.tm_zone, abbreviation) != 0)
        return false;
    *offset = (int)local.tm_gmtoff;
    return true;
}

bool feed_date_read(struct date_reader *reader, const char *text, int64_t *seconds)
{
    struct pieces pieces = {0};
    int64_t day, ms;
    if (strlen(text) == 10 && text_to_integer(text, 0, INT64_MAX, seconds))
        return true;
    if (calendar_parse_time(text, &ms, &(struct problem){0})) {
        *seconds = ms / SECOND_MS;
        return true;
    }
    if (strlen(text) > LONGEST_DATE || !split(text, &pieces) || !find_day(reader, &pieces, &day) ||
        pieces.hour > 24 || pieces.minute > 59 || pieces.second > 61)
        return false;
    if (pieces.half != ANY_HALF && pieces.hour <= 12)
        pieces.hour = pieces.hour % 12 + (pieces.half == AFTERNOON ? 12 : 0);
    const int of_day = pieces.hour * 3600 + pieces.minute * 60 + pieces.second;
    const int64_t clock = day * DAY_SECONDS + of_day;
    if (!pieces.has_offset && pieces.zone[0] && !is_signs_zone(pieces.zone, clock, &pieces.offset))
        return false;
    *seconds = clock - pieces.offset;
    return true;
}
