#include "store/displays.h"

#include "base/json.h"
#include "store/database.h"

#include <stdlib.h>
#include <string.h>

/* The record is a JSON object. These names are the stored format: add to them, never rename. */
struct row {
    struct display_record record;
    struct display_notes notes;
    bool found;
};

enum field_type { FIELD_FLAG, FIELD_NUMBER, FIELD_TEXT };
#define MEMBER(path) (((struct row *)0)->path)
#define FIELD(group, key, path)                                                                      \
    {                                                                                                \
        group, key, offsetof(struct row, path), sizeof MEMBER(path),                               \
            _Generic(MEMBER(path), bool: FIELD_FLAG, int64_t: FIELD_NUMBER, char *: FIELD_TEXT) \
    }

static const struct field {
    const char *group, *key;
    size_t offset, size;
    enum field_type type;
} fields[] = {
    FIELD(NULL, "attempted", record.attempted),
    FIELD(NULL, "refreshing", record.refreshing),
    FIELD(NULL, "attempt_boot", record.attempt_boot),
    FIELD(NULL, "full_boot", record.full_boot),
    FIELD(NULL, "full_wall", record.full_wall),
    FIELD(NULL, "full_wall_trusted", record.full_wall_trusted),
    FIELD(NULL, "full_boot_lost", record.full_boot_lost),
    FIELD(NULL, "cover", record.cover),
    FIELD(NULL, "touched", record.touched),
    FIELD(NULL, "intact", record.intact),
    FIELD(NULL, "parked", record.parked),
    FIELD(NULL, "refresh_count", record.refresh_count),
    FIELD(NULL, "partial_count", record.partial_count),
    FIELD(NULL, "uncleaned", record.uncleaned),
    FIELD(NULL, "passes_left", record.passes_left),
    FIELD("hold", "until_boot", record.hold.until_boot),
    FIELD("hold", "until_wall", record.hold.until_wall),
    FIELD("hold", "length_ms", record.hold.length_ms),
    FIELD("hold", "ends_by_wall", record.hold.ends_by_wall),
    FIELD("hold", "given", record.hold.given),
    FIELD("hold", "priority", record.hold.priority),
    FIELD("rotation", "item", record.rotation.item),
    FIELD("rotation", "turn_started", record.rotation.turn_started),
    FIELD("rotation", "turn_boot", record.rotation.turn_boot),
    FIELD("rotation", "requested", record.rotation.requested),
    FIELD(NULL, "boot_id", notes.boot_id),
    FIELD(NULL, "shape", notes.shape),
    FIELD(NULL, "wiring", notes.wiring),
    FIELD(NULL, "playlist", notes.playlist),
    FIELD(NULL, "pinned", notes.pinned),
    FIELD(NULL, "last_refresh_wall", notes.last_refresh_wall),
    FIELD(NULL, "last_cause", notes.last_cause),
    FIELD(NULL, "showing_kind", notes.showing_kind),
    FIELD(NULL, "showing_name", notes.showing_name),
    FIELD(NULL, "showing_job", notes.showing_job),
    FIELD(NULL, "showing_since_wall", notes.showing_since_wall),
};

static bool read_row(void *context, sqlite3_stmt *columns, struct problem *problem)
{
    struct row *row = context;
    json_t *root = json_loads(database_text(columns, 1), 0, NULL);
    if (!root)
        return problem_set(problem, PROBLEM_INTERNAL, "its stored record is damaged");
    row->found = true;
    row->record.content = (uint64_t)sqlite3_column_int64(columns, 0);
    for (const struct field *field = fields; field < fields + COUNT_OF(fields); field++) {
        const json_t *object = field->group ? json_object_get(root, field->group) : root;
        void *place = (char *)row + field->offset;
        if (field->type == FIELD_TEXT)
            text_copy(place, field->size, json_member_text(object, field->key, ""));
        else if (field->type == FIELD_NUMBER)
            *(int64_t *)place = json_member_integer(object, field->key, 0);
        else
            *(bool *)place = json_member_integer(object, field->key, 0) != 0;
    }
    json_decref(root);
    return true;
}

bool store_load_display(struct store *store, const char *name, struct display_record *record,
                        struct display_notes *notes, struct problem *problem)
{
    struct row row = {0};
    const bool ok = database_read(store, "SELECT content, record FROM displays WHERE name = ?",
                                  VALUES(TEXT(name)), read_row, &row, problem);
    *record = row.record;
    *notes = row.notes;
    return ok && (row.found || problem_set(problem, PROBLEM_NOT_FOUND, "it was never saved"));
}

int64_t store_last_other_refresh(struct store *store, const char *name, int64_t now_boot)
{
    int64_t end = -1;
    const bool ok = database_read(
        store,
        "SELECT CASE WHEN record ->> 'attempt_boot' > ?2 THEN 0"
        " WHEN record ->> 'refreshing' THEN ?2 ELSE record ->> 'attempt_boot' END"
        " FROM displays WHERE name != ?1 AND record ->> 'attempted' ORDER BY 1 DESC LIMIT 1",
        VALUES(TEXT(name), INTEGER(now_boot)), database_first_integer, &end, &(struct problem){0});
    return ok ? end : now_boot;
}

static bool write_row(struct store *store, const struct display_save *save, struct problem *problem)
{
    const struct row row = {.record = *save->record, .notes = *save->notes};
    json_t *root = json_pack("{s:{}, s:{}}", "hold", "rotation");
    bool ok = true;
    for (const struct field *field = fields; field < fields + COUNT_OF(fields); field++) {
        const void *place = (const char *)&row + field->offset;
        json_t *value = field->type == FIELD_TEXT     ? json_string(place)
                        : field->type == FIELD_NUMBER ? json_integer(*(const int64_t *)place)
                                                      : json_integer(*(const bool *)place);
        ok &= json_object_set_new(field->group ? json_object_get(root, field->group) : root,
                                  field->key, value) == 0;
    }
    char *text = ok ? json_dumps(root, JSON_COMPACT) : NULL;
    json_decref(root);
    ok = text ? database_run(store,
                             "INSERT INTO displays VALUES (?1, ?2, ?3) ON CONFLICT (name)"
                             " DO UPDATE SET content = ?2, record = ?3",
                             VALUES(TEXT(save->name), INTEGER(row.record.content), TEXT(text)),
                             problem)
              : problem_no_memory(problem);
    free(text);
    return ok && (!save->content || store_insert_frame(store, save->content, problem));
}

bool store_save_display(struct store *store, const struct display_save *save,
                        struct problem *problem)
{
    bool ok = database_begin(store, problem) &&
              (!save->record || write_row(store, save, problem)) &&
              (!save->new_frame || store_insert_frame(store, save->new_frame, problem)) &&
              (!save->new_job || store_insert_job(store, save->new_job, problem));
    bool some_ended = false;
    for (size_t i = 0; ok && i < save->change_count; i++) {
        ok = store_change_job(store, save->name, &save->changes[i], problem);
        some_ended |= save->changes[i].state > JOB_REFRESHING;
    }
    if (ok && some_ended)
        ok = store_trim_history(store, save->name, save->notes->showing_job, &save->history,
                                problem);
    return database_finish(store, ok, problem);
}
