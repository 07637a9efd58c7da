#include "tests/unit/schedule/fixture.h"

#include "tests/unit/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int64_t wall_at(const char *text)
{
    struct problem problem;
    int64_t wall;
    calendar_use_zone("Europe/Berlin");
    REQUIRE(calendar_parse_time(text, &wall, &problem));
    return wall;
}

const char *short_time(int64_t wall)
{
    static char text[TIME_TEXT_SIZE];
    char full[TIME_TEXT_SIZE];
    calendar_format_time(wall, full);
    snprintf(text, sizeof text, "%.5s %.5s%.3s", full + 5, full + 11, full + 23);
    return text;
}

struct moment moment_at(const char *text)
{
    return (struct moment){.boot = HOUR_MS, .wall = wall_at(text), .synchronised = true};
}

struct situation situation_new(const struct moment *now)
{
    return (struct situation){.rules = {.min_interval_ms = 180 * SECOND_MS,
                                        .max_interval_ms = DAY_MS,
                                        .typical_refresh_ms = 28 * SECOND_MS,
                                        .longest_refresh_ms = 105 * SECOND_MS,
                                        .full_refresh_every = 5,
                                        .white = WHITE_FRAME},
                              .record = record_new(now)};
}

void situation_set_playlist(struct situation *situation, const char *json, const char *refresh)
{
    struct problem problem;
    char *text = strdup(json);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    json_t *document = json_loads(text, 0, NULL);
    free(text);
    playlist_free(&situation->playlist);
    REQUIRE(playlist_parse(document, &situation->playlist, &problem));
    json_decref(document);
    for (int i = 0; refresh && i < situation->playlist.count; i++)
        if (situation->playlist.items[i].is_dashboard)
            REQUIRE(cadence_parse(refresh, &situation->playlist.items[i].refresh, &problem));
}

void situation_free(struct situation *situation)
{
    queue_free(&situation->queue);
    playlist_free(&situation->playlist);
}

void check_plan(struct situation *situation, const struct moment *now, size_t count,
                const char *expected)
{
    struct planned plan[32];
    struct buffer text = {0};
    REQUIRE(count <= COUNT_OF(plan));
    count = forecast(situation, NULL, now, now->boot + 30 * DAY_MS, plan, count);
    for (size_t i = 0; i < count; i++)
        buffer_printf(&text, "%s%s %s", i ? ", " : "",
                      short_time(wall_time_of(now, plan[i].at_boot)),
                      plan[i].item >= 0 ? situation->playlist.items[plan[i].item].name
                                        : cause_names[plan[i].cause]);
    CHECK_TEXT(buffer_text(&text), expected);
    buffer_free(&text);
    situation_free(situation);
}

void check_playlist(const char *start, const char *json, size_t count, const char *expected)
{
    const struct moment now = moment_at(start);
    struct situation situation = situation_new(&now);
    situation_set_playlist(&situation, json, NULL);
    check_plan(&situation, &now, count, expected);
}

void situation_set_quiet_hours(struct situation *situation, int from_hour, int until_hour)
{
    situation->rules.has_quiet_hours = true;
    situation->rules.quiet_hours = window_daily(from_hour * 60, until_hour * 60);
}

void situation_add_timed_job(struct situation *situation, const struct moment *now, const char *at)
{
    const int64_t id = (int64_t)situation->queue.count + 1;
    REQUIRE(queue_add(&situation->queue, &(struct queued_job){.id = id,
                                                              .frame = 1000000 + (uint64_t)id,
                                                              .created_wall = now->wall,
                                                              .at_wall = wall_at(at),
                                                              .hold_ms = -1}));
}
