#include "render/sources/calendar/mend.h"

#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define ZONE_SIZE 160

struct time_line {
    const char *name;
    char zone[ZONE_SIZE];
    bool covers_future;
};

/* 20270113 or 2027-01-13. */
static bool starts_as_date(const char *text)
{
    const size_t digits = strspn(text, DIGITS);
    return digits >= 8 || (digits == 4 && text[4] == '-' && strspn(text + 5, DIGITS) == 2);
}

/* A zone's label may hold a colon, and Exchange closes its quote after the value. */
static char *find_values(char *line)
{
    for (char *colon = line; (colon = strchr(colon, ':')); colon++) {
        char *value = colon + 1 + strspn(colon + 1, " \"");
        if (starts_as_date(value)) {
            *colon = '\0';
            return value;
        }
    }
    return NULL;
}

static bool starts_parameter(const char *at)
{
    static const char *const names[] = {";VALUE=", ";RANGE=", ";X-"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strncasecmp(at, names[i], strlen(names[i])) == 0)
            return true;
    return false;
}

static void find_zone(const char *parameters, char zone[ZONE_SIZE])
{
    const char *found = strcasestr(parameters, "TZID=");
    const char *at = found ? found + strlen("TZID=") : "";
    size_t length = 0;
    for (at += *at == '"'; *at && *at != '"' && !starts_parameter(at); at++)
        if (*at != '\\' && length < ZONE_SIZE - 1)
            zone[length++] = *at;
    zone[length] = '\0';
}

static const char *take_digits(const char *at, char separator, size_t most, char *digits)
{
    for (size_t count = 0; count < most && (isdigit((unsigned char)*at) || *at == separator); at++)
        if (*at != separator)
            digits[count++] = *at;
    return at;
}

/* Takes ISO 8601's separators, missing seconds and offsets. What it cannot read stays as it is. */
static void append_time(const struct time_line *line, const char *value, struct buffer *out)
{
    char date[9] = "", time[7] = "000000";
    const char *rest = take_digits(value, '-', 8, date);
    const bool has_time = rest[0] && strchr("Tt ", rest[0]) && isdigit((unsigned char)rest[1]);
    if (has_time)
        rest = take_digits(rest + 1, ':', 6, time);
    if (*rest == '.')
        rest += 1 + strspn(rest + 1, DIGITS);
    const bool is_utc = strcasecmp(rest, "Z") == 0;
    const bool has_offset = has_time && (*rest == '+' || *rest == '-');

    buffer_printf(out, "%s%s", line->name, line->covers_future ? ";RANGE=THISANDFUTURE" : "");
    if (has_offset)
        buffer_printf(out, ";TZID=\"UTC%.*s\"", (int)strspn(rest, "+-:" DIGITS), rest);
    else if (line->zone[0])
        buffer_printf(out, ";TZID=\"%s\"", line->zone);
    if (strlen(date) < 8 || (*rest && !is_utc && !has_offset))
        buffer_printf(out, "%s:%s\n", strchr(value, '/') ? ";VALUE=PERIOD" : "", value);
    else if (has_time)
        buffer_printf(out, ":%sT%s%s\n", date, time, is_utc ? "Z" : "");
    else
        buffer_printf(out, ";VALUE=DATE:%s\n", date);
}

/* libical keeps only the first 500 values of a line. */
static bool append_times(const char *name, char *text, struct buffer *out)
{
    char *values = find_values(text);
    if (!values)
        return false;
    struct time_line line = {name, .covers_future = strcasestr(text, "THISANDFUTURE") != NULL};
    find_zone(text, line.zone);
    for (char *value; (value = strsep(&values, ",\""));)
        if (*(value = text_trim(value)))
            append_time(&line, value, out);
    return true;
}

static void append_item_line(char *line, struct buffer *out)
{
    static const char *const times[] = {"DTSTART", "DTEND",         "DUE",       "EXDATE",
                                        "RDATE",   "RECURRENCE-ID", "COMPLETED", NULL};
    static const char *const rules[] = {"RRULE", "EXRULE", NULL};
    char name[16];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(line, ";:"), line);
    const int time = text_choice(name, times), rule = text_choice(name, rules);
    if (time >= 0 && append_times(times[time], line, out))
        return;
    if (rule >= 0 && strchr(line, ':') && !strcasestr(line, "RSCALE="))
        buffer_printf(out, OWN_PREFIX "%s%s\n", rules[rule], strchr(line, ':'));
    else
        buffer_printf(out, "%s\n", line);
}

void calendar_mend(const char *text, struct buffer *out)
{
    static const char *const borders[] = {"END:VEVENT", "BEGIN:VEVENT", "END:VTODO", "BEGIN:VTODO",
                                          NULL};
    struct buffer line = {0};
    bool in_item = false;
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\r\n");
        line.size = 0;
        if (length == 0 || !buffer_append(&line, text, length))
            continue;
        const int border = text_choice(buffer_text(&line), borders);
        if (border >= 0)
            in_item = border % 2 == 1;
        if (border < 0 && in_item)
            append_item_line((char *)line.data, out);
        else
            buffer_printf(out, "%s\n", border >= 0 ? borders[border] : buffer_text(&line));
    }
    out->failed |= line.failed;
    buffer_free(&line);
}
