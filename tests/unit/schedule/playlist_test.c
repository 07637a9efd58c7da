/* Weeks of schedule, run through the policy on a simulated clock. */
#include "tests/unit/schedule/fixture.h"
#include "tests/unit/unit.h"

static struct planned plan[4096];

TEST(open_windows_take_turns_and_the_rest_fill_in)
{
    check_playlist(
        "2026-12-21T07:50",
        "{\"items\": [{\"asset\": \"idle\"},"
        "{\"asset\": \"a\", \"from\": \"08:00\", \"until\": \"09:00\", \"duration\": \"25m\"},"
        "{\"asset\": \"b\", \"from\": \"8am\", \"until\": \"9:00\", \"duration\": \"20m\"}]}",
        5,
        "12-21 07:50+01 idle, 12-21 08:00+01 a, 12-21 08:25+01 b, 12-21 08:45+01 a, "
        "12-21 09:00+01 idle");
}

TEST(an_overnight_window_belongs_to_the_day_it_starts_on)
{
    check_playlist("2026-12-25T02:00",
                   "{\"items\": [{\"asset\": \"day\"}, {\"asset\": \"night\", \"days\": [\"fri\"],"
                   "\"from\": \"22:00\", \"until\": \"06:00\"}]}",
                   4,
                   "12-25 02:00+01 day, 12-25 22:00+01 night, 12-26 06:00+01 day, "
                   "12-27 05:59+01 max_interval");
}

TEST(a_date_range_includes_both_ends)
{
    check_playlist(
        "2026-12-23T12:00",
        "{\"items\": [{\"asset\": \"open\"}, {\"asset\": \"closed\","
        "\"start_date\": \"2026-12-24\", \"end_date\": \"2026-12-24\", \"from\": \"01:00\"}]}",
        3, "12-23 12:00+01 open, 12-24 01:00+01 closed, 12-25 00:00+01 open");
}

TEST(a_window_that_summer_time_skips_or_repeats_opens_once)
{
    const char *json = "{\"items\": [{\"asset\": \"rest\"},"
                       "{\"asset\": \"brief\", \"from\": \"02:15\", \"until\": \"02:45\"}]}";
    check_playlist("2027-03-28T00:00", json, 4,
                   "03-28 00:00+01 rest, 03-28 03:00+02 brief, 03-28 03:30+02 rest, "
                   "03-29 02:15+02 brief");
    check_playlist("2026-10-25T00:00", json, 5,
                   "10-25 00:00+02 rest, 10-25 02:15+02 brief, 10-25 02:45+02 rest, "
                   "10-26 01:44+01 max_interval, 10-26 02:15+01 brief");
}

TEST(a_playlist_faster_than_the_panel_skips_no_item)
{
    check_playlist("2026-12-21T08:00",
                   "{\"items\": [{\"asset\": \"a\", \"duration\": 10}, {\"asset\": \"b\", "
                   "\"duration\": 10}, {\"asset\": \"c\", \"duration\": 10}]}",
                   4, "12-21 08:00+01 a, 12-21 08:03+01 b, 12-21 08:06+01 c, 12-21 08:10+01 a");
}

TEST(quiet_hours_stop_the_schedule_but_not_the_daily_redraw)
{
    const struct moment now = moment_at("2026-12-21T20:30");
    struct situation situation = situation_new(&now);
    situation.rules.max_interval_ms = 6 * HOUR_MS;
    situation_set_quiet_hours(&situation, 22, 6);
    situation_set_playlist(&situation, "{\"items\": [{\"dashboard\": \"clock\"}]}", "1h");
    check_plan(&situation, &now, 5,
               "12-21 20:30+01 clock, 12-21 21:00+01 clock, 12-22 02:59+01 max_interval, "
               "12-22 06:00+01 clock, 12-22 07:00+01 clock");
}

TEST(a_job_interrupts_for_its_hold)
{
    const struct moment now = moment_at("2026-12-21T08:00");
    struct situation situation = situation_new(&now);
    situation_set_playlist(&situation, "{\"items\": [{\"dashboard\": \"clock\"}]}", "10m");
    situation_add_timed_job(&situation, &now, "2026-12-21T08:06");
    check_plan(
        &situation, &now, 4,
        "12-21 08:00+01 clock, 12-21 08:06+01 job, 12-21 08:21+01 clock, 12-21 08:30+01 clock");
}

TEST(setting_the_clock_shows_the_right_item_once)
{
    struct moment now = moment_at("1970-01-01T01:01");
    struct situation situation = situation_new(&now);
    situation_set_playlist(&situation,
                           "{\"items\": [{\"dashboard\": \"night\"},"
                           "{\"dashboard\": \"day\", \"from\": \"08:00\", \"until\": \"18:00\"}]}",
                           "30m");
    rotation_begin(&situation.record.rotation, 0, &now);
    now.wall = wall_at("2026-12-21T09:10");
    check_plan(&situation, &now, 2, "12-21 09:10+01 day, 12-21 09:30+01 day");
}

TEST(four_weeks_of_office_hours_add_up)
{
    const struct moment now = moment_at("2027-03-15T00:00");
    struct situation situation = situation_new(&now);
    situation_set_playlist(&situation,
                           "{\"items\": [{\"asset\": \"closed\"}, {\"dashboard\": \"agenda\","
                           "\"days\": \"Mon-Fri\", \"from\": \"08:00\", \"until\": \"18:00\"}]}",
                           "15m");
    const size_t count = forecast(&situation, NULL, &now, now.boot + 28 * DAY_MS - 2 * HOUR_MS,
                                  plan, COUNT_OF(plan));
    int agendas = 0;
    for (size_t i = 0; i < count; i++) {
        const struct civil_time time = calendar_local(wall_time_of(&now, plan[i].at_boot));
        if (plan[i].item == 1) {
            agendas++;
            REQUIRE(time.weekday < 5 && time.hour >= 8 && time.hour < 18 && time.minute % 15 == 0);
        }
        REQUIRE(i == 0 || plan[i].at_boot - plan[i - 1].at_boot <= DAY_MS);
    }
    CHECK_INT(agendas, 4 * 5 * 10 * 4);
    situation_free(&situation);
}

TEST(a_mistake_gives_its_path_and_the_nearest_spelling)
{
    static const char *const cases[][3] = {
        {"{\"asset\": \"a\", \"durration\": \"5m\"}", "$.items[0].durration", "\"duration\""},
        {"{\"asset\": \"a\", \"days\": [\"fryday\"]}", "$.items[0].days", "\"friday\""},
        {"{\"asset\": \"a\", \"from\": \"25:00\"}", "$.items[0].from", "time of day"},
        {"{\"asset\": \"a\", \"dashboard\": \"b\"}", "$.items[0].dashboard", "not both"},
        {"{\"asset\": \"a\", \"fit\": \"cuver\"}", "$.items[0].fit", "\"cover\""},
        {"{\"asset\": \"a\", \"end_date\": \"24.12.2026\"}", "$.items[0].end_date", "not a date"},
        {"{\"asset\": \"a\", \"end_date\": \"24-12\"}", "$.items[0].end_date", "every year"},
        {"{\"asset\": \"a\", \"end_date\": \"02-30\"}", "$.items[0].end_date", "not a date"},
        {"{\"asset\": \"a\", \"start_date\": \"2026-12-24\", \"end_date\": \"12-31\"}",
         "$.items[0].end_date", "or in neither"},
        {"{\"asset\": \"a\", \"priority\": 10}", "$.items[0].priority", "from 0 to 9"},
        {"\"menu\"", "$.items[0]", "names what it shows"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *document =
            json_pack("{s:[o]}", "items", json_loads(cases[i][0], JSON_DECODE_ANY, NULL));
        struct playlist playlist;
        struct problem problem;
        CU_ASSERT_FALSE(playlist_parse(document, &playlist, &problem));
        CHECK_INT(problem.status, 422);
        CHECK_TEXT(problem.path, cases[i][1]);
        CHECK_CONTAINS(problem.detail, cases[i][2]);
        playlist_free(&playlist);
        json_decref(document);
    }
}
