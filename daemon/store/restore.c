/* Takes up a backup that waits in the state directory. */
#include "store/store.h"

#include "base/log.h"
#include "store/database.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

/*
 * A display's timing is the panel's own history and stays; only its content comes from the backup.
 * A display that is new here is marked as interrupted, since nothing proves that it has rested.
 * Frames come last, as the triggers drop those that the old rows used.
 */
static const char replace_content[] =
    "DELETE FROM jobs; DELETE FROM documents; DELETE FROM frames;"
    "INSERT INTO documents SELECT * FROM backup.documents;"
    "INSERT INTO jobs SELECT * FROM backup.jobs;"
    "UPDATE displays SET content = 0, record = json_set(record, '$.intact', 0, '$.showing_kind', "
    "'',"
    " '$.pinned', '', '$.showing_job', 0, '$.showing_name', '') WHERE name NOT IN (SELECT name "
    "FROM "
    "backup.displays);"
    "INSERT INTO displays SELECT name, content,"
    " json_set(record, '$.boot_id', '', '$.attempted', 1, '$.refreshing', 1, '$.attempt_boot', 0,"
    " '$.intact', 0) FROM backup.displays WHERE true"
    " ON CONFLICT (name) DO UPDATE SET content = excluded.content, record = json_set(record,"
    " '$.intact', record ->> 'intact' AND content = excluded.content,"
    " '$.touched', record ->> 'touched' OR excluded.content != 0,"
    " '$.refresh_count', max(record ->> 'refresh_count', excluded.record ->> 'refresh_count'),"
    " '$.shape', excluded.record ->> 'shape', '$.parked', excluded.record ->> 'parked',"
    " '$.pinned', excluded.record ->> 'pinned',"
    " '$.showing_kind', excluded.record ->> 'showing_kind',"
    " '$.showing_job', excluded.record ->> 'showing_job',"
    " '$.showing_name', excluded.record ->> 'showing_name',"
    " '$.hold.until_boot', 0, '$.hold.length_ms', 0);"
    "INSERT INTO frames SELECT * FROM backup.frames;";

bool store_has_restore(const struct store *store)
{
    return faccessat(store->directory_fd, RESTORE_NAME, F_OK, 0) == 0;
}

bool store_apply_restore(struct store *store, struct problem *problem)
{
    char path[STORE_PATH_SIZE];
    database_path(path, store->directory, RESTORE_NAME);
    bool ok = database_read(store, "ATTACH ? AS backup", VALUES(TEXT(path)), NULL, NULL, problem);
    if (ok) {
        ok = database_begin(store, problem) && database_script(store, replace_content, problem);
        ok = database_finish(store, ok, problem);
        struct problem ignored;
        database_read(store, "DETACH backup", NULL, NULL, NULL, &ignored);
    }
    /* Either way it goes: taken up by surprise at some later start, it would undo newer work. */
    if (ok)
        unlinkat(store->directory_fd, RESTORE_NAME, 0);
    else
        renameat(store->directory_fd, RESTORE_NAME, store->directory_fd, RESTORE_FAILED_NAME);
    fsync(store->directory_fd);
    if (ok)
        log_info("restored a backup");
    return ok || problem_prefix(problem, "the backup was not restored");
}
