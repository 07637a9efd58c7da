/* Two made-up formats follow the first, to try each way in which an older or newer file is met. */
#include "tests/unit/store/rig.h"

#include "store/backup.h"
#include "store/records.h"
#include "store/schema.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define JOURNAL DATABASE_NAME "-journal"
#define BACKUP "sign.backup"

/* Neither can run twice, and the third needs the second. */
#define TO_2                                                                                       \
    "ALTER TABLE jobs ADD COLUMN copies INTEGER NOT NULL DEFAULT 1; UPDATE jobs SET copies = 2;"
#define TO_3                                                                                       \
    "UPDATE jobs SET copies = copies * 3; CREATE TABLE tally AS SELECT sum(copies) AS total FROM " \
    "jobs;"
/* More than the cache holds, so that a part of the transaction reaches the file. */
#define SPILL "CREATE TABLE bulk AS SELECT randomblob(3000000);"
#define AT_2                                                                                       \
    "PRAGMA user_version; SELECT copies FROM jobs; SELECT name FROM sqlite_schema WHERE name IN "  \
    "('tally', 'bulk')"

static void use_version(int version, const char *third_step)
{
    static const char *steps[] = {NULL, TO_2, NULL};
    static struct migrations migrations = {steps, 0};
    steps[0] = released_migrations.steps[0];
    steps[2] = third_step;
    migrations.count = version;
    schema_use_migrations(&migrations);
}

/* Leaves a closed store with a job and an asset. */
static void start_at(struct rig *rig, int version)
{
    rig_start(rig);
    rig_close(rig);
    unlink(rig_path(rig, DATABASE_NAME));
    use_version(version, TO_3);
    REQUIRE(rig_reopen(rig));
    rig_add_job(rig, "lobby", 1);
    rig_put(rig, "asset", "menu", "soup");
    rig_close(rig);
}

static void check_migrated(struct rig *rig)
{
    CHECK_TEXT(
        rig_sql(rig, "PRAGMA user_version; SELECT copies FROM jobs; SELECT total FROM tally"),
        "3 6 6");
    CHECK_TEXT(rig_get(rig, "asset", "menu"), "soup");
    CU_ASSERT(rig_has_frame(rig, 1));
}

static void check_opens_migrated(struct rig *rig)
{
    use_version(3, TO_3);
    REQUIRE(rig_reopen(rig));
    check_migrated(rig);
    CU_ASSERT(!store_is_distrusted(rig->store));
    CHECK_TEXT(rig_warnings(rig), "[]");
}

static void die(sqlite3_context *context, int count, sqlite3_value **values)
{
    raise(SIGKILL);
}

static int add_die(sqlite3 *db, char **error, const sqlite3_api_routines *routines)
{
    return sqlite3_create_function(db, "die", 0, SQLITE_UTF8, NULL, die, NULL, NULL);
}

/* Another process opens the store and runs `sql`. It must meet die() on the way. */
static void open_and_be_killed(struct rig *rig, const char *sql)
{
    const pid_t child = fork();
    if (child == 0) {
        sqlite3_auto_extension((void (*)(void))add_die);
        _exit(rig_reopen(rig) && database_script(rig->store, sql, &rig->problem));
    }
    int status = 0;
    REQUIRE(child > 0 && waitpid(child, &status, 0) == child);
    REQUIRE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

TEST(an_older_database_takes_each_step_once)
{
    struct rig rig;
    start_at(&rig, 1);
    check_opens_migrated(&rig);
    check_opens_migrated(&rig);
    rig_finish(&rig);
}

TEST(a_new_database_has_the_tables_of_a_migrated_one)
{
    static const char tables[] = "PRAGMA user_version; PRAGMA application_id; PRAGMA auto_vacuum; "
                                 "SELECT sql FROM sqlite_schema";
    struct rig old, fresh;
    start_at(&old, 1);
    check_opens_migrated(&old);
    char expected[4096];
    text_copy(expected, sizeof expected, rig_sql(&old, tables));
    rig_finish(&old);
    start_at(&fresh, 3);
    CHECK_TEXT(rig_sql(&fresh, tables), expected);
    rig_finish(&fresh);
}

TEST(a_step_that_fails_is_undone_whole_and_the_one_before_it_stays)
{
    struct rig rig;
    start_at(&rig, 1);
    use_version(3, TO_3 SPILL "SELECT * FROM missing;");
    CU_ASSERT(!rig_reopen(&rig));
    CHECK_CONTAINS(rig.problem.detail, "it stays at format version 2, as the step to 3 failed");
    CHECK_CONTAINS(rig.problem.detail, "no such table: missing");
    CHECK_TEXT(rig_sql(&rig, AT_2), "2 2");
    check_opens_migrated(&rig);
    rig_finish(&rig);
}

TEST(a_kill_between_steps_or_within_one_leaves_a_whole_version)
{
    const char *const third_steps[] = {"SELECT die();", TO_3 SPILL "SELECT die();"};
    for (size_t i = 0; i < COUNT_OF(third_steps); i++) {
        struct rig rig;
        start_at(&rig, 1);
        use_version(3, third_steps[i]);
        open_and_be_killed(&rig, "");
        use_version(2, NULL);
        REQUIRE(rig_reopen(&rig));
        CHECK_TEXT(rig_sql(&rig, AT_2), "2 2");
        check_opens_migrated(&rig);
        rig_finish(&rig);
    }
}

static int leave_no_room(sqlite3 *db, char **error, const sqlite3_api_routines *routines)
{
    if (!strstr(sqlite3_db_filename(db, "main"), "stand-in"))
        sqlite3_exec(db, "PRAGMA max_page_count = 1", NULL, NULL, NULL);
    return SQLITE_OK;
}

static int forbid_writing(sqlite3 *db, char **error, const sqlite3_api_routines *routines)
{
    if (!strstr(sqlite3_db_filename(db, "main"), "stand-in"))
        sqlite3_exec(db, "PRAGMA query_only = ON", NULL, NULL, NULL);
    return SQLITE_OK;
}

/* `restrict_disk` gives SQLite's own errors for such a disk to all but the copy. */
static void check_stand_in(void (*restrict_disk)(void), const char *version_left)
{
    struct rig rig;
    start_at(&rig, 1);
    use_version(3, TO_3);
    setenv("RUNTIME_DIRECTORY", rig.folder, 1);
    sqlite3_auto_extension(restrict_disk);
    const bool opened = rig_reopen(&rig);
    sqlite3_reset_auto_extension();
    unsetenv("RUNTIME_DIRECTORY");
    REQUIRE(opened);

    int64_t total = 0;
    CU_ASSERT(database_integer(rig.store, "SELECT total FROM tally", NULL, &total, &rig.problem));
    CHECK_INT(total, 6);
    CHECK_TEXT(rig_get(&rig, "asset", "menu"), "soup");
    CU_ASSERT(!store_delete_record(rig.store, "asset", "menu", &rig.problem));
    CHECK_INT(rig.problem.status, PROBLEM_DISK_FULL);
    CU_ASSERT(store_is_distrusted(rig.store));
    CHECK_CONTAINS(rig_warnings(&rig), "changes are refused");
    CHECK_TEXT(rig_sql(&rig, "PRAGMA user_version"), version_left);
    check_opens_migrated(&rig);
    rig_finish(&rig);
}

TEST(a_migrated_copy_stands_in_on_a_read_only_disk)
{
    check_stand_in((void (*)(void))forbid_writing, "1");
}

TEST(a_migrated_copy_stands_in_when_the_disk_fills_up)
{
    check_stand_in((void (*)(void))leave_no_room, "2");
}

TEST(a_damaged_older_database_is_salvaged_and_then_migrated)
{
    struct rig rig;
    start_at(&rig, 1);
    rig_break_root_page(&rig, "jobs_by_ending");
    const unsigned long damaged = rig_checksum(&rig, DATABASE_NAME);
    use_version(3, TO_3);
    REQUIRE(rig_reopen(&rig));
    check_migrated(&rig);
    CHECK_INT(rig_checksum(&rig, rig.store->kept_aside), damaged);
    rig_finish(&rig);
}

TEST(inspection_and_backup_leave_an_older_database_at_its_version)
{
    struct rig rig;
    start_at(&rig, 1);
    const unsigned long before = rig_checksum(&rig, DATABASE_NAME);
    use_version(3, TO_3);
    bool in_use;
    CU_ASSERT(store_inspect(rig.folder, &in_use, &rig.problem));
    CU_ASSERT(store_backup(rig.folder, rig_path(&rig, BACKUP), &rig.problem));
    CHECK_INT(rig_checksum(&rig, DATABASE_NAME), before);
    CHECK_TEXT(rig_sql_in(&rig, BACKUP, "PRAGMA user_version"), "1");
    rig_finish(&rig);
}

/* Leaves a backup of version 1 in a closed store of version 3 that has changed since. */
static void start_with_older_backup(struct rig *rig, const char *file)
{
    start_at(rig, 1);
    REQUIRE(store_backup(rig->folder, rig_path(rig, BACKUP), &rig->problem));
    check_opens_migrated(rig);
    rig_close(rig);
    rig_sql(rig, "DELETE FROM jobs; DELETE FROM documents; UPDATE tally SET total = 0");
    REQUIRE(rename(rig_path(rig, BACKUP), rig_path(rig, file)) == 0);
}

TEST(an_older_backup_is_restored_through_a_migrated_copy)
{
    struct rig rig;
    start_with_older_backup(&rig, BACKUP);
    const unsigned long before = rig_checksum(&rig, BACKUP);
    CU_ASSERT(store_restore(rig.folder, rig_path(&rig, BACKUP), &rig.problem));
    check_opens_migrated(&rig);
    CHECK_INT(rig_checksum(&rig, BACKUP), before);
    rig_finish(&rig);
}

TEST(a_restore_that_is_killed_while_it_migrates_ends_at_the_next_start)
{
    struct rig rig;
    start_with_older_backup(&rig, RESTORE_NAME);
    use_version(3, TO_3 SPILL "SELECT die();");
    open_and_be_killed(&rig, "");
    CU_ASSERT(rig_has_file(&rig, RESTORE_NAME "-journal"));
    check_opens_migrated(&rig);
    CU_ASSERT(!rig_has_file(&rig, RESTORE_NAME) && !rig_has_file(&rig, RESTORE_NAME "-journal"));
    rig_finish(&rig);
}

TEST(a_backup_that_cannot_be_migrated_changes_nothing)
{
    struct rig rig;
    start_with_older_backup(&rig, BACKUP);
    const unsigned long before = rig_checksum(&rig, DATABASE_NAME);
    use_version(3, "SELECT * FROM missing;");
    CU_ASSERT(!store_restore(rig.folder, rig_path(&rig, BACKUP), &rig.problem));
    CHECK_INT(rig_checksum(&rig, DATABASE_NAME), before);
    rig_finish(&rig);
}

static void check_refusal(struct rig *rig, bool succeeded)
{
    CU_ASSERT(!succeeded);
    CHECK_INT(rig->problem.status, PROBLEM_CONFLICT);
    CHECK_CONTAINS(rig->problem.detail,
                   "format version 3, from a newer epaperd than this one (format 2)");
    rig->problem = (struct problem){0};
}

TEST(a_newer_backup_is_refused_by_the_command_and_by_the_daemon)
{
    struct rig newer, rig;
    start_at(&newer, 3);
    start_at(&rig, 2);
    const unsigned long before = rig_checksum(&rig, DATABASE_NAME);
    check_refusal(&rig, store_restore(rig.folder, rig_path(&newer, DATABASE_NAME), &rig.problem));
    REQUIRE(rig_reopen(&rig));
    REQUIRE(rename(rig_path(&newer, DATABASE_NAME), rig_path(&rig, RESTORE_NAME)) == 0);
    check_refusal(&rig, store_apply_restore(rig.store, &rig.problem));
    CHECK_INT(rig_checksum(&rig, DATABASE_NAME), before);
    rig_finish(&newer);
    rig_finish(&rig);
}

/* Ends the rig. */
static void check_refused_untouched(struct rig *rig, const char *journal)
{
    const unsigned long sums[] = {rig_checksum(rig, DATABASE_NAME), rig_checksum(rig, journal)};
    CU_ASSERT(sums[1] != 0);
    use_version(2, NULL);
    bool in_use;
    check_refusal(rig, rig_reopen(rig));
    check_refusal(rig, store_inspect(rig->folder, &in_use, &rig->problem));
    check_refusal(rig, store_backup(rig->folder, rig_path(rig, BACKUP), &rig->problem));
    CHECK_INT(rig_checksum(rig, DATABASE_NAME), sums[0]);
    CHECK_INT(rig_checksum(rig, journal), sums[1]);
    CU_ASSERT(!rig_has_file(rig, SUSPECT_NAME) && !rig_has_file(rig, BACKUP));
    rig_finish(rig);
}

TEST(a_newer_database_is_refused_untouched)
{
    struct rig rig;
    start_at(&rig, 3);
    check_refused_untouched(&rig, JOURNAL);
}

TEST(a_newer_database_that_was_cut_off_in_a_write_is_not_rolled_back)
{
    struct rig rig;
    start_at(&rig, 3);
    open_and_be_killed(&rig, "BEGIN; DELETE FROM jobs;" SPILL "SELECT die()");
    check_refused_untouched(&rig, JOURNAL);
}

TEST(a_newer_database_that_looks_damaged_is_not_salvaged)
{
    /* The signature, the page size, the application id, and the list of tables. */
    const struct {
        int64_t offset;
        size_t size;
    } harms[] = {{0, 16}, {16, 2}, {68, 4}, {100, PAGE_BYTES - 100}};
    for (size_t i = 0; i < COUNT_OF(harms); i++) {
        struct rig rig;
        start_at(&rig, 3);
        rig_overwrite(&rig, harms[i].offset, harms[i].size);
        check_refused_untouched(&rig, JOURNAL);
    }
}

TEST(a_newer_database_that_is_cut_short_is_not_salvaged)
{
    struct rig rig;
    start_at(&rig, 3);
    REQUIRE(truncate(rig_path(&rig, DATABASE_NAME), 6000) == 0);
    check_refused_untouched(&rig, JOURNAL);
}

TEST(a_newer_version_that_only_a_write_ahead_log_holds_is_left_there)
{
    struct rig rig;
    start_at(&rig, 2);
    open_and_be_killed(&rig, "PRAGMA journal_mode = WAL; PRAGMA user_version = 3; SELECT die()");
    check_refused_untouched(&rig, DATABASE_NAME "-wal");
}
