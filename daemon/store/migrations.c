/* A step that has been released never changes. docs/storage.md says how to add one. */
#include "store/migrations.h"

#include "base/text.h"

#define DROP_UNUSED(column)                                                                        \
    " BEGIN DELETE FROM frames WHERE hash = old." column                                           \
    " AND NOT EXISTS (SELECT 1 FROM jobs WHERE frame = old." column " AND frame != 0)"             \
    " AND NOT EXISTS (SELECT 1 FROM displays WHERE content = old." column "); END;"

/* clang-format off */
/* Times are milliseconds since 1970, with 0 for none. */
static const char to_version_1[] =
    "CREATE TABLE frames (hash INTEGER PRIMARY KEY, width INTEGER NOT NULL,"
    " height INTEGER NOT NULL, rotate INTEGER NOT NULL, inks BLOB NOT NULL, pixels BLOB NOT NULL);"

    "CREATE TABLE documents (kind TEXT NOT NULL, name TEXT NOT NULL, facts TEXT NOT NULL,"
    " updated_at INTEGER NOT NULL, content BLOB NOT NULL, UNIQUE (kind, name));"

    "CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, display TEXT NOT NULL,"
    " state TEXT NOT NULL, kind TEXT NOT NULL, format TEXT NOT NULL, label TEXT NOT NULL,"
    " key TEXT NOT NULL, shape TEXT NOT NULL, frame INTEGER NOT NULL, replaces INTEGER NOT NULL,"
    " priority INTEGER NOT NULL, created_at INTEGER NOT NULL, at INTEGER NOT NULL,"
    " expires INTEGER NOT NULL, hold INTEGER NOT NULL, warnings TEXT NOT NULL,"
    " started_at INTEGER NOT NULL DEFAULT 0, finished_at INTEGER NOT NULL DEFAULT 0,"
    " attempts INTEGER NOT NULL DEFAULT 0, error TEXT NOT NULL DEFAULT '',"
    " ending INTEGER NOT NULL DEFAULT 0);"
    "CREATE INDEX jobs_by_display ON jobs (display, id);"
    "CREATE INDEX jobs_by_ending ON jobs (display, ending);"
    "CREATE INDEX jobs_by_frame ON jobs (frame) WHERE frame != 0;"
    "CREATE INDEX jobs_by_key ON jobs (display, key) WHERE key != '';"

    "CREATE TABLE displays (name TEXT PRIMARY KEY, content INTEGER NOT NULL,"
    " record TEXT NOT NULL) WITHOUT ROWID;"

    "CREATE TRIGGER job_deleted AFTER DELETE ON jobs" DROP_UNUSED("frame")
    "CREATE TRIGGER job_stripped AFTER UPDATE OF frame ON jobs" DROP_UNUSED("frame")
    "CREATE TRIGGER content_changed AFTER UPDATE OF content ON displays" DROP_UNUSED("content");
/* clang-format on */

static const char *const steps[] = {to_version_1};

const struct migrations released_migrations = {steps, COUNT_OF(steps)};
