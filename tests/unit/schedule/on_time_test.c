/* Keeping the rest free for what is known to be coming, and when a dashboard is rendered. */
#include "tests/unit/schedule/fixture.h"
#include "tests/unit/unit.h"

static struct moment now;
static struct situation situation;

static void start(const char *time, const char *playlist, const char *refresh)
{
    now = moment_at(time);
    situation = situation_new(&now);
    situation_set_playlist(&situation, playlist, refresh);
}

static struct decision decide(void)
{
    policy_sweep(&situation, &now, NULL, NULL);
    return policy_decide(&situation, &now);
}

static void pass(int64_t ms)
{
    now.boot += ms;
    now.wall += ms;
}

/* Waits for the next rendering, and has it end like this. */
static struct decision render(struct rendered rendered)
{
    struct decision decision;
    while ((decision = decide()).action == ACTION_WAIT)
        pass(decision.wake_boot - now.boot);
    REQUIRE(decision.action == ACTION_COMPOSE);
    policy_compose(&situation, &decision, &now);
    policy_composed(&situation, &rendered, &now);
    const struct decision next = decide();
    if (next.action == ACTION_ACCEPT)
        policy_accept(&situation, &next, &now);
    return decision;
}

/* With this, render() costs no refresh and no rest. */
static struct rendered unchanged(void)
{
    situation.record.intact = true;
    situation.record.content = 500;
    return (struct rendered){.frame = 500};
}

static struct rendered redrawn_at(const char *first, const char *second)
{
    return (struct rendered){500, .redraw_at = {2, {wall_at(first), wall_at(second)}}};
}

TEST(the_playlist_does_not_turn_just_before_a_timed_job)
{
    start("2026-12-21T17:45:49", "{'items': [{'asset': 'a'}, {'asset': 'b'}]}", NULL);
    situation_add_timed_job(&situation, &now, "2026-12-21T18:02");
    check_plan(&situation, &now, 3, "12-21 17:45+01 a, 12-21 18:02+01 job, 12-21 18:17+01 b");
}

TEST(a_dashboard_is_not_updated_just_before_a_window_opens_or_closes)
{
    start("2026-12-21T11:50",
          "{'items': [{'dashboard': 'news'},"
          "{'dashboard': 'lunch', 'from': '12:01', 'until': '12:11'}]}",
          "5m");
    check_plan(&situation, &now, 5,
               "12-21 11:50+01 news, 12-21 11:55+01 news, 12-21 12:01+01 lunch, "
               "12-21 12:05+01 lunch, 12-21 12:11+01 news");
}

TEST(a_gap_between_two_windows_does_not_delay_the_second)
{
    start("2026-12-21T11:00",
          "{'items': [{'asset': 'idle'}, {'asset': 'breakfast', 'until': '11:59'},"
          "{'asset': 'lunch', 'from': '12:00'}]}",
          NULL);
    check_plan(&situation, &now, 2, "12-21 11:00+01 breakfast, 12-21 12:00+01 lunch");
}

TEST(nothing_is_kept_free_for_a_window_that_opens_in_quiet_hours)
{
    start("2026-12-21T21:58", "{'items': [{'asset': 'a'}, {'asset': 'night', 'from': '22:00'}]}",
          NULL);
    situation_set_quiet_hours(&situation, 22, 6);
    check_plan(&situation, &now, 1, "12-21 21:58+01 a");
}

TEST(a_room_is_redrawn_when_a_meeting_starts_and_ends)
{
    start("2026-12-21T16:55", "{'items': [{'dashboard': 'room'}]}", "5m");
    render(redrawn_at("2026-12-21T17:06", "2026-12-21T17:17"));
    check_plan(&situation, &now, 6,
               "12-21 16:55+01 room, 12-21 17:00+01 room, 12-21 17:06+01 room, "
               "12-21 17:10+01 room, 12-21 17:17+01 room, 12-21 17:20+01 room");
}

TEST(a_rendering_that_tells_of_a_near_redraw_is_not_shown_before_it)
{
    start("2026-12-21T17:05", "{'items': [{'dashboard': 'room'}]}", "1h");
    render(redrawn_at("2026-12-21T17:06", "2026-12-21T17:30"));
    check_plan(&situation, &now, 2, "12-21 17:06+01 room, 12-21 17:30+01 room");
}

TEST(a_rendering_that_a_redraw_time_overtakes_is_made_again)
{
    start("2026-12-21T17:05:59", "{'items': [{'dashboard': 'room'}]}", "1h");
    const struct decision first = decide();
    const struct rendered free_room = redrawn_at("2026-12-21T17:06", "2026-12-21T17:30");
    policy_compose(&situation, &first, &now);
    pass(2 * SECOND_MS);
    policy_composed(&situation, &free_room, &now);
    CHECK_INT(decide().action, ACTION_COMPOSE);
    situation_free(&situation);
}

TEST(a_room_fetches_shortly_before_a_meeting_and_not_as_it_starts)
{
    start("2026-12-21T16:40", "{'items': [{'dashboard': 'room'}]}", "1h");
    situation.rules.spread_share = 250;
    unchanged();
    struct rendered room = redrawn_at("2026-12-21T17:00", "2026-12-21T18:30");
    room.has_fetched = true;
    render(room);
    room.frame++;
    CHECK_INT(render(room).reuse_ms, 0);
    CHECK_INT(wall_at("2026-12-21T17:00") - now.wall, 30 * SECOND_MS);
    CHECK_INT(render(room).reuse_ms, 180 * SECOND_MS);
    check_plan(&situation, &now, 3,
               "12-21 17:00+01 room, 12-21 18:00+01 room, 12-21 18:30+01 room");
}

TEST(redraw_times_closer_than_the_rest_do_not_starve_the_glass)
{
    start("2026-12-21T08:00", "{'items': [{'dashboard': 'clock'}]}", "1d");
    struct rendered clock = {.frame = 500};
    for (int minute = 1; minute <= MOST_REDRAW_TIMES; minute++)
        redraw_times_add(&clock.redraw_at, now.wall + minute * MINUTE_MS);
    render(clock);
    check_plan(&situation, &now, 3,
               "12-21 08:01+01 clock, 12-21 08:04+01 clock, 12-21 08:07+01 clock");
}

TEST(the_daily_redraw_goes_early_to_leave_a_timed_job_its_time)
{
    start("2026-12-21T08:00", "{'items': []}", NULL);
    situation_add_timed_job(&situation, &now, "2026-12-22T08:00");
    check_plan(&situation, &now, 2, "12-22 07:56+01 max_interval, 12-22 08:00+01 job");
}

TEST(a_cleaning_ends_in_time_for_a_window)
{
    start("2026-12-21T11:00", "{'items': [{'asset': 'idle'}, {'asset': 'lunch', 'from': '12:00'}]}",
          NULL);
    situation.rules.clean_every = 1;
    check_plan(&situation, &now, 4,
               "12-21 11:00+01 idle, 12-21 11:52+01 clean, 12-21 11:56+01 clean, "
               "12-21 12:00+01 lunch");
}

TEST(a_failing_source_has_the_dashboard_rendered_again_for_it_alone)
{
    start("2026-12-21T08:00", "{'items': [{'dashboard': 'daily'}]}", "1d");
    struct rendered failing = unchanged();
    failing.refetch_in_ms = 15 * SECOND_MS;
    CHECK_INT(render(failing).reuse_ms, 0);
    CHECK_INT(render(unchanged()).reuse_ms, DAY_MS);
    CHECK_INT(now.wall - wall_at("2026-12-21T08:00"), 15 * SECOND_MS);
    CHECK_INT(render(unchanged()).reuse_ms, 0);
    CHECK_TEXT(short_time(now.wall), "12-22 00:00+01");
    situation_free(&situation);
}

TEST(a_dashboard_faster_than_the_panel_is_rendered_at_the_panels_pace)
{
    start("2026-12-21T08:00", "{'items': [{'dashboard': 'fast'}]}", "10s");
    for (int i = 0; i < 3; i++)
        render(unchanged());
    CHECK_TEXT(short_time(now.wall), "12-21 08:06+01");
    /* Pushed data is drawn at once, with what was just fetched. */
    policy_render_again(&situation, 0);
    CHECK_INT(render(unchanged()).reuse_ms, 180 * SECOND_MS);
    CHECK_TEXT(short_time(now.wall), "12-21 08:06+01");
    situation_free(&situation);
}

static int64_t tick_delay_ms(int64_t share, bool has_fetched)
{
    start("2026-12-21T08:00", "{'items': [{'dashboard': 'news'}]}", "1h");
    situation.rules.spread_share = share;
    struct rendered rendered = unchanged();
    rendered.has_fetched = has_fetched;
    for (int i = 0; i < 3; i++)
        render(rendered);
    situation_free(&situation);
    return now.wall - wall_at("2026-12-21T10:00");
}

TEST(signs_fetch_at_their_own_second_after_the_tick)
{
    CHECK_INT(tick_delay_ms(100, true), 3 * SECOND_MS);
    CHECK_INT(tick_delay_ms(900, true), 27 * SECOND_MS);
    CHECK_INT(tick_delay_ms(900, false), 0);
}

TEST(an_item_that_cannot_be_drawn_is_tried_ever_more_rarely)
{
    start("2026-12-21T08:00", "{'items': [{'dashboard': 'broken'}]}", "1m");
    static const int64_t pauses[] = {0, 30, 60, 120, 240, 480, 960, 1800, 1800};
    for (size_t i = 0; i < COUNT_OF(pauses); i++) {
        const int64_t before = now.boot;
        render((struct rendered){0});
        CHECK_INT(now.boot - before, pauses[i] * SECOND_MS);
    }
    policy_render_again(&situation, 0);
    CHECK_INT(decide().action, ACTION_COMPOSE);
    situation_free(&situation);
}

TEST(an_item_that_cannot_be_drawn_passes_its_turn_on)
{
    start("2026-12-21T08:00", "{'items': [{'dashboard': 'broken'}, {'asset': 'good'}]}", NULL);
    render((struct rendered){0});
    check_plan(&situation, &now, 2, "12-21 08:00+01 good, 12-21 08:15+01 broken");
}
