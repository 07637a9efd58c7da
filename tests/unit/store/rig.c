#include "tests/unit/store/rig.h"

#include "base/file.h"
#include "base/log.h"
#include "store/records.h"
#include "store/schema.h"

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

void rig_start(struct rig *rig)
{
    *rig = (struct rig){.folder = "/tmp/epaperd-store-XXXXXX"};
    log_set_level(LEVEL_ERROR);
    held_clock_set(START_BOOT, START_WALL);
    schema_use_migrations(&released_migrations);
    REQUIRE(mkdtemp(rig->folder) && rig_reopen(rig));
}

void rig_empty(struct rig *rig)
{
    rig_close(rig);
    glob_t files = {0};
    glob(rig_path(rig, "*"), 0, NULL, &files);
    glob(rig_path(rig, "*/*"), GLOB_APPEND, NULL, &files);
    glob(rig_path(rig, "*/*/*"), GLOB_APPEND, NULL, &files);
    for (size_t i = files.gl_pathc; i-- > 0;)
        CHECK_INT(remove(files.gl_pathv[i]), 0);
    globfree(&files);
}

void rig_finish(struct rig *rig)
{
    rig_empty(rig);
    CHECK_INT(rmdir(rig->folder), 0);
}

void rig_close(struct rig *rig)
{
    store_close(rig->store);
    rig->store = NULL;
}

bool rig_reopen(struct rig *rig)
{
    rig_close(rig);
    rig->store = store_open(rig->folder, &rig->problem);
    return rig->store != NULL;
}

const char *rig_path(const struct rig *rig, const char *name)
{
    static char paths[2][STORE_PATH_SIZE];
    static int turn;
    turn = !turn;
    database_path(paths[turn], rig->folder, name);
    return paths[turn];
}

bool rig_has_file(const struct rig *rig, const char *name)
{
    return access(rig_path(rig, name), F_OK) == 0;
}

unsigned long rig_checksum(const struct rig *rig, const char *name)
{
    struct buffer bytes = {0};
    file_read(rig_path(rig, name), 64 << 20, &bytes, &(struct problem){0});
    const unsigned long sum = crc32(0, bytes.data, (uInt)bytes.size);
    buffer_free(&bytes);
    return sum;
}

static int collect_values(void *text, int count, char **values, char **names)
{
    for (int i = 0; i < count; i++)
        buffer_printf(text, " %s", values[i] ? values[i] : "NULL");
    return 0;
}

const char *rig_sql_in(const struct rig *rig, const char *name, const char *sql)
{
    static struct buffer text;
    buffer_free(&text);
    sqlite3 *db;
    REQUIRE(sqlite3_open_v2(rig_path(rig, name), &db, SQLITE_OPEN_READWRITE, NULL) == SQLITE_OK);
    sqlite3_exec(db, sql, collect_values, &text, NULL);
    CHECK_TEXT(sqlite3_errmsg(db), "not an error");
    sqlite3_close(db);
    return buffer_text(&text) + (text.size > 0);
}

const char *rig_sql(const struct rig *rig, const char *sql)
{
    return rig_sql_in(rig, DATABASE_NAME, sql);
}

void rig_overwrite(const struct rig *rig, int64_t offset, size_t size)
{
    char rubbish[PAGE_BYTES];
    memset(rubbish, '!', sizeof rubbish);
    const int fd = open(rig_path(rig, DATABASE_NAME), O_WRONLY);
    CHECK_INT(pwrite(fd, rubbish, size, offset), size);
    close(fd);
}

void rig_break_root_page(const struct rig *rig, const char *table_or_index)
{
    char sql[128];
    int64_t page = 0;
    snprintf(sql, sizeof sql, "SELECT rootpage FROM sqlite_schema WHERE name = '%s'",
             table_or_index);
    REQUIRE(text_to_integer(rig_sql(rig, sql), 2, INT32_MAX, &page));
    rig_overwrite(rig, (page - 1) * PAGE_BYTES, PAGE_BYTES);
}

struct kept_frame numbered_frame(int number)
{
    static const struct palette inks = {2, {{"black", {0, 0, 0}}, {"white", {255, 255, 255}}}};
    uint8_t pixels[16];
    for (size_t bit = 0; bit < sizeof pixels; bit++)
        pixels[bit] = number >> bit & 1;
    struct kept_frame kept;
    REQUIRE(kept_frame_pack(&kept, &(struct frame){8, 2, pixels}, &inks, 0, &(struct problem){0}));
    return kept;
}

uint64_t numbered_hash(int number)
{
    struct kept_frame kept = numbered_frame(number);
    const uint64_t hash = kept.hash;
    kept_frame_free(&kept);
    return hash;
}

bool rig_has_frame(struct rig *rig, int number)
{
    struct kept_frame kept;
    const bool found = store_get_frame(rig->store, numbered_hash(number), &kept, &rig->problem);
    kept_frame_free(&kept);
    return found;
}

int64_t rig_add_job(struct rig *rig, const char *display, int picture)
{
    struct kept_frame kept = numbered_frame(picture);
    struct job job = {.entry = {.frame = kept.hash, .created_wall = clock_wall_ms()}};
    text_copy(job.display, sizeof job.display, display);
    const struct display_save save = {.name = display, .new_job = &job, .new_frame = &kept};
    CU_ASSERT(store_save_display(rig->store, &save, &rig->problem));
    kept_frame_free(&kept);
    return job.entry.id;
}

void rig_save_display(struct rig *rig, const char *name, int picture, struct display_record record,
                      struct display_notes notes)
{
    struct kept_frame kept = numbered_frame(picture);
    record.content = picture ? kept.hash : 0;
    const struct display_save save = {
        .name = name, .record = &record, .notes = &notes, .content = picture ? &kept : NULL};
    CU_ASSERT(store_save_display(rig->store, &save, &rig->problem));
    kept_frame_free(&kept);
}

void rig_put(struct rig *rig, const char *kind, const char *name, const char *text)
{
    CU_ASSERT(store_put_record(rig->store, kind, name, text, strlen(text), &rig->problem));
}

const char *rig_get(struct rig *rig, const char *kind, const char *name)
{
    static struct buffer text;
    buffer_free(&text);
    return store_get_record(rig->store, kind, name, &text, &rig->problem) ? buffer_text(&text)
                                                                          : NULL;
}

const char *rig_warnings(const struct rig *rig)
{
    static char text[2048];
    struct warnings said = {0};
    store_add_warnings(rig->store, &said);
    json_t *warnings = warnings_to_json(&said);
    warnings_free(&said);
    text[json_dumpb(warnings, text, sizeof text - 1, 0)] = '\0';
    json_decref(warnings);
    return text;
}
