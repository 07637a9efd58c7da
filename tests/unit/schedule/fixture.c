#include "tests/unit/schedule/fixture.h"

#include "tests/unit/unit.h"

#include <stdio.h>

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
    json_t *document = json_loads(json, 0, NULL);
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
