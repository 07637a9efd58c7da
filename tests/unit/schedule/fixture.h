/* Short ways to write times and schedules in tests. The zone is Europe/Berlin. */
#pragma once

#include "base/calendar.h"
#include "schedule/forecast.h"

#define WHITE_FRAME UINT64_C(0xffff0000)

int64_t wall_at(const char *text);
/* "12-21 08:00+01", valid until the next call. */
const char *short_time(int64_t wall);
struct moment moment_at(const char *text);
/* The rules of a real panel that takes 28 s, with a record that is new at `now`. */
struct situation situation_new(const struct moment *now);
/* Single quotes stand for double ones. Every dashboard gets the same `refresh`, unless that is
 * NULL. */
void situation_set_playlist(struct situation *situation, const char *json, const char *refresh);
void situation_free(struct situation *situation);

/* Compares the first refreshes, each as its time and its item or cause. Frees the situation. */
void check_plan(struct situation *situation, const struct moment *now, size_t count,
                const char *expected);
void check_playlist(const char *start, const char *json, size_t count, const char *expected);
void situation_set_quiet_hours(struct situation *situation, int from_hour, int until_hour);
void situation_add_timed_job(struct situation *situation, const struct moment *now, const char *at);
