#include "tests/unit/schedule/fixture.h"
#include "tests/unit/unit.h"

static void check_ticks(const char *refresh, const char *start, int count, const char *expected)
{
    struct cadence cadence;
    struct problem problem;
    struct buffer ticks = {0};
    int64_t wall = wall_at(start);
    REQUIRE(cadence_parse(refresh, &cadence, &problem));
    for (int i = 0; i < count; i++) {
        wall = cadence_next(&cadence, wall);
        buffer_printf(&ticks, "%s%s", i ? ", " : "", short_time(wall));
    }
    CHECK_TEXT(buffer_text(&ticks), expected);
    buffer_free(&ticks);
}

TEST(intervals_follow_the_local_clock)
{
    check_ticks("5m", "2026-12-21T08:03:10", 2, "12-21 08:05+01, 12-21 08:10+01");
    check_ticks("6h", "2026-12-21T13:00", 3, "12-21 18:00+01, 12-22 00:00+01, 12-22 06:00+01");
    check_ticks("7h", "2026-12-21T15:00", 3, "12-21 21:00+01, 12-22 00:00+01, 12-22 07:00+01");
    check_ticks("1d", "2027-03-27T12:00", 2, "03-28 00:00+01, 03-29 00:00+02");
    check_ticks("1w", "2026-12-22T12:00", 2, "12-28 00:00+01, 01-04 00:00+01");
}

TEST(cron_takes_lists_ranges_steps_and_names)
{
    check_ticks("0,30 8-9 * * Mon-Fri", "2026-12-25T09:10", 3,
                "12-25 09:30+01, 12-28 08:00+01, 12-28 08:30+01");
    check_ticks("*/20 * * * sun", "2026-12-27T23:30", 2, "12-27 23:40+01, 01-03 00:00+01");
    check_ticks("0 6 1 * 7", "2026-12-28T00:00", 2, "01-01 06:00+01, 01-03 06:00+01");
    check_ticks("0 0 29 feb *", "2026-12-21T00:00", 1, "02-29 00:00+01");
    check_ticks("@daily", "2026-12-21T00:00", 1, "12-22 00:00+01");
}

TEST(a_time_that_summer_time_skips_or_repeats_fires_once)
{
    check_ticks("30 2 * * *", "2027-03-27T12:00", 2, "03-28 03:00+02, 03-29 02:30+02");
    check_ticks("0,30 2,3 * * *", "2027-03-28T01:00", 3,
                "03-28 03:00+02, 03-28 03:30+02, 03-29 02:00+02");
    check_ticks("30 2 * * *", "2026-10-24T12:00", 2, "10-25 02:30+02, 10-26 02:30+01");
    check_ticks("2h", "2026-10-25T01:00", 2, "10-25 02:00+02, 10-25 04:00+01");
}

TEST(a_clock_on_the_sign_keeps_going_through_the_repeated_hour)
{
    const char *expected = "10-25 02:30+02, 10-25 02:00+01, 10-25 02:30+01, 10-25 03:00+01";
    check_ticks("30m", "2026-10-25T02:10", 4, expected);
    check_ticks("*/30 * * * *", "2026-10-25T02:10", 4, expected);
}

TEST(a_wrong_refresh_names_its_mistake)
{
    static const char *const cases[][2] = {{"often", "five fields"},      {"61 * * * *", "minute"},
                                           {"0 0 30 2 *", "no such"},     {"0 9-5 * * *", "hour"},
                                           {"*/0 * * * *", "minute"},     {"10ms", "at least 1s"},
                                           {"* * * * * *", "five fields"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct cadence cadence;
        struct problem problem;
        CU_ASSERT_FALSE(cadence_parse(cases[i][0], &cadence, &problem));
        CHECK_CONTAINS(problem.detail, cases[i][1]);
    }
}
