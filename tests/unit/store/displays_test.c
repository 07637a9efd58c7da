#include "tests/unit/store/rig.h"

#include <string.h>

/* Objects in static storage have zeroed padding, so these can be compared whole. */
static bool same_bytes(const void *found, const void *expected, size_t size)
{
    return memcmp(found, expected, size) == 0;
}

static void check_round_trip(struct rig *rig, const struct display_record *record,
                             const struct display_notes *notes)
{
    const struct display_save save = {.name = "lobby", .record = record, .notes = notes};
    struct display_record found;
    struct display_notes found_notes;
    REQUIRE(store_save_display(rig->store, &save, &rig->problem) && rig_reopen(rig));
    REQUIRE(store_load_display(rig->store, "lobby", &found, &found_notes, &rig->problem));
    CU_ASSERT(same_bytes(&found, record, sizeof found));
    CU_ASSERT(same_bytes(&found_notes, notes, sizeof found_notes));
}

TEST(every_number_and_text_of_a_display_comes_back)
{
    static const struct display_record record = {
        .attempt_boot = 1,
        .full_boot = -2,
        .full_wall = START_WALL,
        .content = UINT64_MAX - 4,
        .cover = COVER_WHITE,
        .refresh_count = 5,
        .partial_count = 6,
        .uncleaned = 7,
        .passes_left = 8,
        .hold = {.until_boot = NEVER, .until_wall = 10, .length_ms = 11, .priority = 9},
        .waived_job = 16,
        .alert = {.job = 17, .frame = UINT64_MAX - 18, .expires_wall = 19, .cleared_through = 20},
        .rotation = {
            .item = -1, .turn_boot = 12, .waited = {[1] = 3, [MOST_ITEMS - 2] = UINT16_MAX}}};
    static const struct display_notes notes = {.boot_id = "528d45b9-77f0-4582-9d7c-203b1d1df6b7",
                                               .shape = "128x296 black white",
                                               .wiring = "9f9092110c31d3b0",
                                               .playlist = "d935174de4d0a9e8",
                                               .was_absent = true,
                                               .pinned = "room",
                                               .last_refresh_wall = 13,
                                               .last_cause = "max_interval",
                                               .showing_kind = "dashboard",
                                               .showing_name = "Café \"menu\"",
                                               .showing_job = 14,
                                               .alert_name = "Closed",
                                               .alert_since_wall = 21,
                                               .showing_since_wall = 15};
    struct rig rig;
    rig_start(&rig);
    check_round_trip(&rig, &record, &notes);
    rig_finish(&rig);
}

TEST(each_flag_of_a_display_comes_back_alone)
{
    static const struct display_record records[] = {{.attempted = true},
                                                    {.refreshing = true},
                                                    {.full_wall_trusted = true},
                                                    {.full_boot_lost = true},
                                                    {.touched = true},
                                                    {.intact = true},
                                                    {.parked = true},
                                                    {.hold.ends_by_wall = true},
                                                    {.hold.given = true},
                                                    {.alert.stands = true},
                                                    {.rotation.turn_started = true},
                                                    {.rotation.requested = true}};
    static const struct display_notes notes;
    struct rig rig;
    rig_start(&rig);
    for (size_t i = 0; i < COUNT_OF(records); i++)
        check_round_trip(&rig, &records[i], &notes);
    rig_finish(&rig);
}

TEST(a_record_may_lack_keys_or_have_more_but_must_be_json)
{
    struct rig rig;
    rig_start(&rig);
    struct display_record record;
    struct display_notes notes;
    rig_sql(
        &rig,
        "INSERT INTO displays VALUES ('old', 0, '{\"parked\": 1, \"other\": 2}'), ('bad', 0, '{')");
    REQUIRE(store_load_display(rig.store, "old", &record, &notes, &rig.problem));
    CU_ASSERT(record.parked && !record.attempted && record.hold.length_ms == 0 && !notes.pinned[0]);
    CU_ASSERT(!store_load_display(rig.store, "bad", &record, &notes, &rig.problem));
    CHECK_INT(rig.problem.status, PROBLEM_INTERNAL);
    CU_ASSERT(!store_load_display(rig.store, "new", &record, &notes, &rig.problem));
    CHECK_INT(rig.problem.status, PROBLEM_NOT_FOUND);
    rig_finish(&rig);
}

TEST(a_save_that_fails_late_stores_nothing)
{
    struct rig rig;
    rig_start(&rig);
    rig_sql(&rig,
            "CREATE TRIGGER refuse BEFORE INSERT ON jobs BEGIN SELECT RAISE(FAIL, 'no'); END");
    struct kept_frame kept = numbered_frame(1);
    const struct display_save save = {.name = "lobby",
                                      .record = &(struct display_record){0},
                                      .notes = &(struct display_notes){0},
                                      .new_job = &(struct job){.display = "lobby"},
                                      .new_frame = &kept};
    CU_ASSERT(!store_save_display(rig.store, &save, &rig.problem));
    CHECK_TEXT(rig_sql(&rig, "SELECT count(*) FROM displays; SELECT count(*) FROM frames"), "0 0");
    kept_frame_free(&kept);
    rig_finish(&rig);
}

static int64_t last_refresh_with(struct rig *rig, const char *name, struct display_record record)
{
    rig_save_display(rig, name, 0, record, (struct display_notes){0});
    return store_last_other_refresh(rig->store, "lobby", 1000);
}

TEST(the_last_other_refresh_is_the_latest_that_can_have_ended)
{
    struct rig rig;
    rig_start(&rig);
    struct display_record record = {.attempt_boot = 900};
    CHECK_INT(last_refresh_with(&rig, "hall", record), -1);
    record.attempted = true;
    CHECK_INT(last_refresh_with(&rig, "lobby", record), -1);

    const struct display_record before_reboot = {
        .attempted = true, .refreshing = true, .attempt_boot = 1001};
    CHECK_INT(last_refresh_with(&rig, "hall", before_reboot), 0);
    CHECK_INT(last_refresh_with(&rig, "door", record), 900);
    record.attempt_boot = 300;
    CHECK_INT(last_refresh_with(&rig, "yard", record), 900);
    record.refreshing = true;
    CHECK_INT(last_refresh_with(&rig, "yard", record), 1000);

    rig_sql(&rig, "UPDATE displays SET record = '{' WHERE name = 'yard'");
    CHECK_INT(store_last_other_refresh(rig.store, "lobby", 950), 950);
    rig_finish(&rig);
}
