/* An Open-Meteo reply as {"current", "hours", "days", "units", "timezone"}, from the present hour
 * on. */
#include "base/calendar.h"
#include "base/json.h"
#include "base/text.h"
#include "base/weather_fields.h"
#include "render/sources/document.h"
#include "render/sources/weather_codes.h"
#include "render/sources/zone_name.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define HOUR INT64_C(3600)
#define DAY (24 * HOUR)
#define MOST_HOURS 48
#define MOST_DAYS 16
/* After this long, the forecast for the hour is nearer the truth than the last observation. */
#define CURRENT_LIFE (90 * INT64_C(60))
#define LATEST_TIME 1e11
#define NOT_A_LIST SIZE_MAX

struct forecast {
    const json_t *current, *hourly, *daily;
    int64_t offset; /* of the place, in seconds east */
    const struct source_document *document;
};

static json_t *entry_of(const json_t *block, const char *key, size_t index)
{
    json_t *member = key ? json_object_get(block, key) : NULL;
    return index == NOT_A_LIST ? member : json_array_get(member, index);
}

/* From Unix time, or the place's own clock in ISO 8601; 0 if it is neither. */
static int64_t time_of(const struct forecast *forecast, const json_t *block, const char *key,
                       size_t index)
{
    const json_t *value = entry_of(block, key, index);
    struct tm time = {0};
    if (json_is_number(value))
        return fabs(json_number_value(value)) < LATEST_TIME ? (int64_t)json_number_value(value) : 0;
    const char *rest =
        json_is_string(value) ? strptime(json_string_value(value), "%Y-%m-%d", &time) : NULL;
    if (!rest || (*rest && !strptime(rest, "T%H:%M", &time)))
        return 0;
    return calendar_day_number(time.tm_year + 1900, time.tm_mon + 1, time.tm_mday) * DAY +
           time.tm_hour * HOUR + time.tm_min * INT64_C(60) - forecast->offset;
}

static json_t *time_value(int64_t time)
{
    return time ? json_integer(time) : json_null();
}

/* An hour's rain is that which falls in it, which Open-Meteo lists under the next. */
static json_t *read_fields(const json_t *block, size_t index, const struct weather_field *fields)
{
    json_t *values = json_object();
    for (const struct weather_field *field = fields; field->name; field++) {
        const size_t place = index + (field->of_the_hour_before && index != NOT_A_LIST);
        json_t *value = NULL;
        for (size_t i = 0; i < COUNT_OF(field->given) && !json_is_number(value); i++)
            value = entry_of(block, field->given[i], place);
        json_object_set(values, field->name, json_is_number(value) ? value : json_null());
    }
    return values;
}

static void describe(const struct forecast *forecast, json_t *values, bool is_day)
{
    const json_t *given = json_object_get(values, "code");
    const double number = json_number_value(given);
    const int64_t code = json_is_number(given) && fabs(number) < 100 ? (int64_t)number : -1;
    json_object_set_new(values, "icon", json_text_or_null(weather_code_icon(code, is_day)));
    json_object_set_new(
        values, "description",
        json_text_or_null(weather_code_description(code, forecast->document->language)));
}

static bool is_daylight(const struct forecast *forecast, int64_t time)
{
    const size_t count = json_array_size(json_object_get(forecast->daily, "sunrise"));
    for (size_t i = 0; i < count && i < MOST_DAYS; i++)
        if (time >= time_of(forecast, forecast->daily, "sunrise", i) &&
            time < time_of(forecast, forecast->daily, "sunset", i))
            return true;
    return count == 0;
}

static json_t *read_moment(const struct forecast *forecast, const json_t *block, size_t index)
{
    const int64_t time = time_of(forecast, block, "time", index);
    const json_t *flag = entry_of(block, "is_day", index);
    const bool is_day =
        json_is_number(flag) ? json_number_value(flag) != 0 : is_daylight(forecast, time);
    json_t *values = read_fields(block, index, weather_moment_fields);
    json_object_set_new(values, "time", time_value(time));
    json_object_set_new(values, "is_day", json_boolean(is_day));
    describe(forecast, values, is_day);
    return values;
}

static json_t *read_hours(const struct forecast *forecast)
{
    json_t *hours = json_array();
    const size_t count = json_array_size(json_object_get(forecast->hourly, "time"));
    for (size_t i = 0; i < count && json_array_size(hours) < MOST_HOURS; i++)
        if (time_of(forecast, forecast->hourly, "time", i) + HOUR > forecast->document->now)
            json_array_append_new(hours, read_moment(forecast, forecast->hourly, i));
    return hours;
}

/* Where the sun stays down, Open-Meteo has it rise and set at midnight; where up, a day apart. */
static void add_sun(const struct forecast *forecast, size_t index, json_t *day)
{
    const int64_t rise = time_of(forecast, forecast->daily, "sunrise", index);
    const int64_t set = time_of(forecast, forecast->daily, "sunset", index);
    const char *polar = !rise || !set       ? NULL
                        : set == rise       ? "night"
                        : set - rise >= DAY ? "day"
                                            : NULL;
    json_object_set_new(day, "sunrise", time_value(polar ? 0 : rise));
    json_object_set_new(day, "sunset", time_value(polar ? 0 : set));
    json_object_set_new(day, "polar", json_text_or_null(polar));
}

static json_t *read_days(const struct forecast *forecast)
{
    const json_t *daily = forecast->daily;
    const int64_t today = (forecast->document->now + forecast->offset) / DAY;
    const size_t count = json_array_size(json_object_get(daily, "time"));
    json_t *days = json_array();
    for (size_t i = 0; i < count && json_array_size(days) < MOST_DAYS; i++) {
        /* The nearest midnight, as the offset may change within the week. */
        const int64_t day =
            (time_of(forecast, daily, "time", i) + forecast->offset + DAY / 2) / DAY;
        if (day < today)
            continue;
        const struct civil_time date = calendar_from_day_number(day);
        json_t *values = read_fields(daily, i, weather_day_fields);
        json_object_set_new(values, "date",
                            json_sprintf("%04d-%02d-%02d", date.year, date.month, date.day));
        add_sun(forecast, i, values);
        describe(forecast, values, true);
        json_array_append_new(days, values);
    }
    return days;
}

static json_t *read_current(const struct forecast *forecast, const json_t *hours)
{
    const int64_t now = forecast->document->now;
    json_t *hour = json_array_get(hours, 0), *value;
    const char *name;
    if (json_member_integer(hour, "time", INT64_MAX) > now)
        hour = NULL;
    if (hour && time_of(forecast, forecast->current, "time", NOT_A_LIST) + CURRENT_LIFE < now)
        return json_deep_copy(hour);
    if (!forecast->current)
        return json_null();
    json_t *current = read_moment(forecast, forecast->current, NOT_A_LIST);
    json_object_foreach (hour, name, value)
        if (json_is_null(json_object_get(current, name)))
            json_object_set(current, name, value);
    return current;
}

static const char *unit_of(const json_t *reply, const char *name, const char *fallback)
{
    static const char *const blocks[] = {"current_units", "current_weather_units", "hourly_units"};
    for (const struct weather_field *field = weather_moment_fields; field->name; field++)
        for (size_t i = 0; strcmp(field->name, name) == 0 && i < 3 * COUNT_OF(blocks); i++) {
            const char *unit = json_string_value(
                entry_of(json_object_get(reply, blocks[i / 3]), field->given[i % 3], NOT_A_LIST));
            if (unit)
                return strcmp(unit, "mp/h") == 0 ? "mph" : strcmp(unit, "inch") == 0 ? "in" : unit;
        }
    return fallback;
}

/* Null when it is not known, or may as well be the sign's. */
static json_t *zone_of(const json_t *reply, const struct forecast *forecast)
{
    char name[ZONE_NAME_SIZE];
    if (zone_find(json_member_text(reply, "timezone", ""), name))
        return json_string(name);
    const bool differs =
        json_object_get(reply, "utc_offset_seconds") &&
        forecast->offset != calendar_local(forecast->document->now * 1000).utc_offset;
    snprintf(name, sizeof name, "Etc/GMT%+d", (int)(-forecast->offset / HOUR));
    return differs && forecast->offset % HOUR == 0 && calendar_zone_exists(name) ? json_string(name)
                                                                                 : json_null();
}

static bool has_any_field(const json_t *block, size_t index, const struct weather_field *fields)
{
    for (; fields->name; fields++)
        for (size_t i = 0; i < COUNT_OF(fields->given); i++)
            if (entry_of(block, fields->given[i], index) &&
                !json_is_null(entry_of(block, fields->given[i], index)))
                return true;
    return false;
}

static json_t *tidy(const json_t *reply, const struct source_document *document)
{
    const json_t *current = json_object_get(reply, "current");
    const struct forecast forecast = {
        .current = current ? current : json_object_get(reply, "current_weather"),
        .hourly = json_object_get(reply, "hourly"),
        .daily = json_object_get(reply, "daily"),
        .offset = json_member_integer(reply, "utc_offset_seconds", 0) % DAY,
        .document = document};
    if (!has_any_field(forecast.current, NOT_A_LIST, weather_moment_fields) &&
        !has_any_field(forecast.hourly, 0, weather_moment_fields) &&
        !has_any_field(forecast.daily, 0, weather_day_fields))
        return NULL;
    const bool is_imperial =
        strcmp(json_member_text(document->options, "units", ""), "imperial") == 0;
    json_t *hours = read_hours(&forecast), *now = read_current(&forecast, hours);
    return json_pack("{s:o, s:o, s:o, s:{s:s, s:s, s:s}, s:o}", "current", now, "hours", hours,
                     "days", read_days(&forecast), "units", "temperature",
                     unit_of(reply, "temperature", is_imperial ? "°F" : "°C"), "wind_speed",
                     unit_of(reply, "wind_speed", is_imperial ? "mph" : "km/h"), "precipitation",
                     unit_of(reply, "precipitation", is_imperial ? "in" : "mm"), "timezone",
                     zone_of(reply, &forecast));
}

json_t *weather_read(const struct source_document *document, struct problem *problem)
{
    json_t *reply = json_document_read(document, problem);
    json_t *value = reply ? tidy(reply, document) : NULL;
    if (reply && !value)
        problem_set(problem, PROBLEM_UNUSABLE, "the reply is not an Open-Meteo forecast: %.200s",
                    json_member_text(reply, "reason", "it has no values"));
    json_decref(reply);
    return value;
}
