#include "../unit.h"
#include "reading.h"

#include <string.h>

static const char forecast[] =
    "{\"utc_offset_seconds\":-18000,\"current_units\":{\"temperature_2m\":\"°F\",\"wind_speed_"
    "10m\":\"mp/h\"},"
    "\"current\":{\"time\":\"2026-03-05T16:15\",\"temperature_2m\":40.5,\"weather_code\":0},"
    "\"hourly\":{\"time\":[\"2026-03-05T16:00\",\"2026-03-05T23:00\",\"2026-03-06T00:00\"],"
    "\"temperature_2m\":[41,30,29],\"weathercode\":[3,0,null]},"
    "\"daily\":{\"time\":[\"2026-03-05\",\"2026-03-06\"],\"temperature_2m_max\":[42,35],\"weather_"
    "code\":[3,71],"
    "\"sunrise\":[\"2026-03-05T06:46\"],\"sunset\":[\"2026-03-05T18:11\"]}}";

static const char *member(const char *reply, const char *now, const char *key)
{
    return spelled(read_bytes(weather_read, reply, strlen(reply), now, "{}"), key);
}

TEST(a_fresh_observation_is_the_present_in_the_signs_language)
{
    const char *current = member(forecast, "2026-03-05T21:30:00Z", "current");
    CHECK_CONTAINS(current, "'temperature':40.5");
    CHECK_CONTAINS(current, "'is_day':true");
    CHECK_CONTAINS(current, "'icon':'weather-sunny','description':'Klar'");
    CHECK_TEXT(member(forecast, "2026-03-05T21:30:00Z", "units"),
               "{'temperature':'°F','wind_speed':'mph','precipitation':'mm'}");
}

TEST(an_old_reply_moves_on_with_the_places_clock)
{
    const char *current = member(forecast, "2026-03-06T04:30:00Z", "current");
    CHECK_CONTAINS(current, "'temperature':30");
    CHECK_CONTAINS(current, "'icon':'weather-night'");
    CHECK_CONTAINS(member(forecast, "2026-03-06T04:30:00Z", "hours"), "[{'temperature':30");
    CHECK_CONTAINS(member(forecast, "2026-03-06T04:30:00Z", "days"), "[{'high':42");
    CHECK_CONTAINS(member(forecast, "2026-03-06T05:00:00Z", "days"), "[{'high':35");
    CHECK_TEXT(member(forecast, "2026-04-01T00:00:00Z", "days"), "[]");
    CHECK_CONTAINS(member(forecast, "2026-04-01T00:00:00Z", "current"), "'temperature':40.5");
}

TEST(an_escaped_nul_is_a_space)
{
    const char *text = "[\"a\\u0000\\\\u0000\"]";
    CHECK_TEXT(
        spelled(read_bytes(json_document_read, text, strlen(text), "2026-01-01", "{}"), NULL),
        "['a \\\\u0000']");
}

TEST(other_json_is_no_forecast)
{
    CHECK_CONTAINS(member("{\"error\":true,\"reason\":\"Too many calls\"}", "2026-01-01", NULL),
                   "Too many calls");
    CHECK_CONTAINS(member("[]", "2026-01-01", NULL), "not an Open-Meteo forecast");
}

TEST_NEEDING("EPAPERD_CORPUS", real_replies_of_both_styles_are_read)
{
    static const char *const cases[][4] = {
        {"open-meteo/open_meteo_forecast.json", "2026-03-06T02:10:00Z", "'temperature':32.6",
         "[{'high':39.3"},
        {"open-meteo/weather_openmeteo_current.json", "2026-02-06T21:40:00Z", "'temperature':-1.4",
         "[{'high':-0.2"},
        {"open-meteo/weather_openmeteo_current_weather.json", "2026-02-07T15:20:00Z",
         "'temperature':8.5", "[{'high':9.5"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct buffer file = {0};
        read_corpus(cases[i][0], &file);
        CHECK_CONTAINS(member(buffer_text(&file), cases[i][1], "current"), cases[i][2]);
        CHECK_CONTAINS(member(buffer_text(&file), cases[i][1], "days"), cases[i][3]);
        buffer_free(&file);
    }
}
