#include "tests/unit/store/rig.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define KEEP_ALL ((struct history_limits){1000, 1000})

struct seen {
    char ids[128];
    struct job last; /* without its warnings */
    char warning[32];
};

static bool see_job(void *context, const struct job *job, struct problem *problem)
{
    struct seen *seen = context;
    const size_t used = strlen(seen->ids);
    snprintf(seen->ids + used, sizeof seen->ids - used, "%s%" PRId64, used ? " " : "",
             job->entry.id);
    const char *warning = warnings_next(&job->warnings, NULL);
    text_copy(seen->warning, sizeof seen->warning, warning ? warning : "");
    seen->last = *job;
    seen->last.warnings = (struct warnings){0};
    return true;
}

static struct seen find_job(struct rig *rig, int64_t id)
{
    struct seen seen = {0};
    CU_ASSERT(store_visit_job(rig->store, id, see_job, &seen, &rig->problem));
    return seen;
}

static const char *listed(struct rig *rig, struct job_filter filter)
{
    static struct seen seen;
    seen = (struct seen){0};
    CU_ASSERT(store_visit_jobs(rig->store, &filter, see_job, &seen, &rig->problem));
    return seen.ids;
}

static const char *all_jobs(struct rig *rig, const char *display)
{
    return listed(rig, (struct job_filter){display, NULL, NEVER, 100});
}

static void change_job(struct rig *rig, struct job_change change, struct history_limits history,
                       int64_t showing)
{
    const struct display_save save = {.name = "lobby",
                                      .notes = &(struct display_notes){.showing_job = showing},
                                      .changes = &change,
                                      .change_count = 1,
                                      .history = history};
    CU_ASSERT(store_save_display(rig->store, &save, &rig->problem));
}

static void end_job(struct rig *rig, int64_t id, struct history_limits history, int64_t showing)
{
    change_job(rig, (struct job_change){id, JOB_SHOWN, clock_wall_ms(), NULL}, history, showing);
}

TEST(a_job_comes_back_as_it_was_given)
{
    struct rig rig;
    rig_start(&rig);
    struct job job = {.entry = {.frame = UINT64_MAX - 1,
                                .replaces = true,
                                .priority = 7,
                                .created_wall = START_WALL,
                                .at_wall = START_WALL + 1,
                                .expires_wall = START_WALL + 2,
                                .hold_ms = -1},
                      .display = "lobby",
                      .kind = "picture",
                      .format = "png",
                      .label = "Café 'menu'",
                      .key = "today",
                      .shape = "8x2 black white"};
    warnings_add(&job.warnings, "too dark");
    CU_ASSERT(store_save_display(
        rig.store, &(struct display_save){.name = "lobby", .new_job = &job}, &rig.problem));
    job_free(&job);
    REQUIRE(rig_reopen(&rig));

    const struct seen seen = find_job(&rig, job.entry.id);
    const struct queued_job *entry = &seen.last.entry;
    CHECK_TEXT(seen.ids, "1");
    CU_ASSERT(entry->frame == UINT64_MAX - 1 && entry->replaces && seen.last.state == JOB_QUEUED);
    CHECK_INT(entry->priority, 7);
    CHECK_INT(entry->created_wall, START_WALL);
    CHECK_INT(entry->at_wall, START_WALL + 1);
    CHECK_INT(entry->expires_wall, START_WALL + 2);
    CHECK_INT(entry->hold_ms, -1);
    CHECK_TEXT(seen.last.display, "lobby");
    CHECK_TEXT(seen.last.kind, "picture");
    CHECK_TEXT(seen.last.format, "png");
    CHECK_TEXT(seen.last.label, "Café 'menu'");
    CHECK_TEXT(seen.last.key, "today");
    CHECK_TEXT(seen.last.shape, "8x2 black white");
    CHECK_TEXT(seen.warning, "too dark");
    rig_finish(&rig);
}

TEST(a_change_does_the_same_to_a_row_as_to_a_job_in_memory)
{
    struct rig rig;
    rig_start(&rig);
    const int64_t id = rig_add_job(&rig, "lobby", 1);
    struct job expected = find_job(&rig, id).last;
    const struct job_change changes[] = {{id, JOB_REFRESHING, START_WALL + 1, NULL},
                                         {id, JOB_QUEUED, START_WALL + 2, "BUSY is stuck"},
                                         {id, JOB_REFRESHING, START_WALL + 3, NULL},
                                         {id, JOB_SHOWN, START_WALL + 4, NULL}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        change_job(&rig, changes[i], KEEP_ALL, 0);
        job_apply_change(&expected, &changes[i]);
        const struct job job = find_job(&rig, id).last;
        CHECK_INT(job.state, changes[i].state);
        CHECK_INT(job.attempts, expected.attempts);
        CHECK_INT(job.started_wall, expected.started_wall);
        CHECK_INT(job.finished_wall, expected.finished_wall);
        CHECK_TEXT(job.error, expected.error);
    }
    CHECK_TEXT(rig_sql(&rig, "SELECT attempts, started_at % 10, finished_at % 10 FROM jobs"),
               "2 3 4");
    rig_finish(&rig);
}

TEST(jobs_are_listed_by_display_state_and_page)
{
    struct rig rig;
    rig_start(&rig);
    for (int i = 1; i <= 5; i++)
        rig_add_job(&rig, i == 3 ? "hall" : "lobby", i);
    end_job(&rig, 2, KEEP_ALL, 0);
    change_job(&rig, (struct job_change){4, JOB_REFRESHING, START_WALL, NULL}, KEEP_ALL, 0);

    CHECK_TEXT(all_jobs(&rig, "lobby"), "5 4 2 1");
    CHECK_TEXT(listed(&rig, (struct job_filter){"lobby", "queued", NEVER, 100}), "5 1");
    CHECK_TEXT(listed(&rig, (struct job_filter){"lobby", NULL, 5, 2}), "4 2");
    CHECK_TEXT(find_job(&rig, 6).ids, "");
    struct seen unfinished = {0};
    CU_ASSERT(store_visit_unfinished_jobs(rig.store, "lobby", see_job, &unfinished, &rig.problem));
    CHECK_TEXT(unfinished.ids, "1 4 5");
    rig_finish(&rig);
}

TEST(a_key_finds_the_job_of_its_own_display_and_an_empty_key_finds_none)
{
    struct rig rig;
    rig_start(&rig);
    for (int i = 1; i <= 3; i++)
        rig_add_job(&rig, i == 1 ? "hall" : "lobby", i);
    rig_sql(&rig, "UPDATE jobs SET key = 'menu' WHERE id < 3");
    struct seen seen = {0};
    CU_ASSERT(store_visit_job_with_key(rig.store, "lobby", "menu", see_job, &seen, &rig.problem));
    CU_ASSERT(store_visit_job_with_key(rig.store, "lobby", "", see_job, &seen, &rig.problem));
    CHECK_TEXT(seen.ids, "2");
    rig_finish(&rig);
}

TEST(history_forgets_what_ended_first_and_its_pictures_sooner)
{
    struct rig rig;
    rig_start(&rig);
    for (int i = 1; i <= 6; i++)
        rig_add_job(&rig, i == 6 ? "hall" : "lobby", i);
    const int64_t order[] = {4, 2, 5, 3};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        /* A clock that goes back does not change the order. */
        held_clock_set(START_BOOT, clock_wall_ms() - HOUR_MS);
        end_job(&rig, order[i], (struct history_limits){.jobs = 3, .frames = 1}, 0);
    }
    CHECK_TEXT(all_jobs(&rig, "lobby"), "5 3 2 1");
    CHECK_TEXT(all_jobs(&rig, "hall"), "6");
    for (int i = 1; i <= 6; i++) {
        const bool kept = i == 1 || i == 3 || i == 6;
        CHECK_INT(rig_has_frame(&rig, i), kept);
        CHECK_INT(find_job(&rig, i).last.entry.frame != 0, kept);
    }
    rig_finish(&rig);
}

TEST(history_spares_the_job_on_the_glass_and_never_reuses_an_id)
{
    struct rig rig;
    rig_start(&rig);
    for (int i = 1; i <= 3; i++)
        end_job(&rig, rig_add_job(&rig, "lobby", i), (struct history_limits){0, 0}, 1);
    CHECK_TEXT(all_jobs(&rig, "lobby"), "1");
    CU_ASSERT(rig_has_frame(&rig, 1));
    REQUIRE(rig_reopen(&rig));
    CHECK_INT(rig_add_job(&rig, "lobby", 4), 4);
    rig_finish(&rig);
}
