#include "tests/unit/store/rig.h"

#include "store/backup.h"

#define BACKUP "sign.backup"

static const struct display_notes notes_then = {.boot_id = "then",
                                                .shape = "old shape",
                                                .wiring = "old wiring",
                                                .playlist = "old playlist",
                                                .pinned = "old pin",
                                                .last_refresh_wall = 1,
                                                .last_cause = "job",
                                                .showing_kind = "job",
                                                .showing_name = "old name",
                                                .showing_job = 2,
                                                .showing_since_wall = 3};
static const struct display_notes notes_now = {.boot_id = "now",
                                               .shape = "new shape",
                                               .wiring = "new wiring",
                                               .playlist = "new playlist",
                                               .pinned = "new pin",
                                               .last_refresh_wall = 4,
                                               .last_cause = "clean",
                                               .showing_kind = "asset",
                                               .showing_name = "new name",
                                               .showing_job = 5,
                                               .showing_since_wall = 6};

static void check_content(const struct display_notes *notes, const struct display_notes *expected)
{
    CHECK_TEXT(notes->pinned, expected->pinned);
    CHECK_TEXT(notes->showing_kind, expected->showing_kind);
    CHECK_TEXT(notes->showing_name, expected->showing_name);
    CHECK_INT(notes->showing_job, expected->showing_job);
}

static void check_history(const struct display_notes *notes, const struct display_notes *expected)
{
    CHECK_TEXT(notes->wiring, expected->wiring);
    CHECK_TEXT(notes->playlist, expected->playlist);
    CHECK_TEXT(notes->last_cause, expected->last_cause);
    CHECK_INT(notes->last_refresh_wall, expected->last_refresh_wall);
    CHECK_INT(notes->showing_since_wall, expected->showing_since_wall);
}

TEST(notes_on_the_content_come_from_the_backup_and_those_on_the_panel_stay)
{
    const struct display_notes notes = notes_restored(&notes_now, &notes_then);
    check_content(&notes, &notes_then);
    check_history(&notes, &notes_now);
    CHECK_TEXT(notes.shape, "old shape");
    CHECK_TEXT(notes.boot_id, "now");
}

TEST(notes_of_a_display_that_the_backup_lacks_name_no_content)
{
    const struct display_notes notes = notes_restored(&notes_now, NULL);
    check_content(&notes, &(struct display_notes){0});
    check_history(&notes, &notes_now);
    CHECK_TEXT(notes.shape, "new shape");
    CHECK_TEXT(notes.boot_id, "now");
}

TEST(notes_of_a_display_that_is_new_here_belong_to_no_boot)
{
    const struct display_notes notes = notes_restored(NULL, &notes_then);
    check_content(&notes, &notes_then);
    check_history(&notes, &notes_then);
    CHECK_TEXT(notes.shape, "old shape");
    CHECK_TEXT(notes.boot_id, "");
}

/* Leaves a backup that knows lobby and hall, in a store that knows lobby and door. */
static void start_with_backup(struct rig *rig, const char *file)
{
    rig_start(rig);
    rig_save_display(rig, "lobby", 1, (struct display_record){.attempt_boot = 100}, notes_then);
    rig_save_display(rig, "hall", 2, (struct display_record){.attempt_boot = 200}, notes_then);
    rig_add_job(rig, "lobby", 3);
    rig_put(rig, "asset", "menu", "then");
    REQUIRE(store_backup(rig->folder, rig_path(rig, file), &rig->problem));

    rig_sql(rig, "DELETE FROM displays WHERE name = 'hall'; DELETE FROM jobs");
    rig_save_display(rig, "lobby", 4, (struct display_record){.attempt_boot = 300}, notes_now);
    rig_save_display(rig, "door", 3, (struct display_record){.attempt_boot = 400}, notes_now);
    rig_add_job(rig, "lobby", 5);
    rig_put(rig, "asset", "menu", "now");
    rig_put(rig, "asset", "logo", "now");
}

static void check_display(struct rig *rig, const char *name, int picture, int64_t attempt_boot,
                          const char *pinned)
{
    struct display_record record;
    struct display_notes notes;
    REQUIRE(store_load_display(rig->store, name, &record, &notes, &rig->problem));
    CU_ASSERT(record.content == (picture ? numbered_hash(picture) : 0));
    CHECK_INT(record.attempt_boot, attempt_boot);
    CHECK_TEXT(notes.pinned, pinned);
}

static void check_restored(struct rig *rig)
{
    check_display(rig, "lobby", 1, 300, "old pin");
    check_display(rig, "hall", 2, 0, "old pin");
    check_display(rig, "door", 0, 400, "");
    for (int picture = 1; picture <= 5; picture++)
        CHECK_INT(rig_has_frame(rig, picture), picture <= 3);
    CHECK_TEXT(rig_sql(rig, "SELECT id FROM jobs; SELECT name, content FROM documents"),
               "1 menu then");
    CHECK_INT(rig_add_job(rig, "lobby", 6), 3);
    CU_ASSERT(!store_has_restore(rig->store) && !rig_has_file(rig, RESTORE_FAILED_NAME));
}

TEST(an_open_store_takes_up_a_waiting_backup)
{
    struct rig rig;
    start_with_backup(&rig, RESTORE_NAME);
    CU_ASSERT(store_has_restore(rig.store) && store_apply_restore(rig.store, &rig.problem));
    check_restored(&rig);
    rig_finish(&rig);
}

TEST(a_backup_is_restored_into_a_closed_store_and_is_itself_unchanged)
{
    struct rig rig;
    start_with_backup(&rig, BACKUP);
    rig_close(&rig);
    const unsigned long before = rig_checksum(&rig, BACKUP);
    REQUIRE(store_restore(rig.folder, rig_path(&rig, BACKUP), &rig.problem) && rig_reopen(&rig));
    check_restored(&rig);
    CHECK_INT(rig_checksum(&rig, BACKUP), before);
    rig_finish(&rig);
}

TEST(a_restore_that_fails_halfway_changes_nothing_and_is_not_tried_again)
{
    const char *const harms[] = {"UPDATE displays SET record = '{' WHERE name = 'lobby'",
                                 "ALTER TABLE documents ADD COLUMN other"};
    for (size_t i = 0; i < COUNT_OF(harms); i++) {
        struct rig rig;
        start_with_backup(&rig, RESTORE_NAME);
        rig_sql_in(&rig, RESTORE_NAME, harms[i]);
        const unsigned long before = rig_checksum(&rig, DATABASE_NAME);
        CU_ASSERT(!store_apply_restore(rig.store, &rig.problem));
        CHECK_CONTAINS(rig.problem.detail, "the backup was not restored");
        CHECK_INT(rig_checksum(&rig, DATABASE_NAME), before);
        CHECK_TEXT(rig_get(&rig, "asset", "menu"), "now");
        CU_ASSERT(!store_has_restore(rig.store) && rig_has_file(&rig, RESTORE_FAILED_NAME));
        rig_finish(&rig);
    }
}

TEST(a_backup_never_replaces_the_database_itself)
{
    struct rig rig;
    rig_start(&rig);
    CU_ASSERT(!store_backup(rig.folder, rig_path(&rig, DATABASE_NAME), &rig.problem));
    CHECK_INT(rig.problem.status, PROBLEM_CONFLICT);
    rig_finish(&rig);
}
