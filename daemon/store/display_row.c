#include "store/display_row.h"

#include "base/json.h"

#include <stdlib.h>

/* The record is a JSON object. These names are the stored format: add to them, never rename. */
enum field_type { FIELD_FLAG, FIELD_NUMBER, FIELD_TEXT };
#define MEMBER(path) (((struct display_row *)0)->path)
#define FIELD(group, key, path)                                                                              \
    {                                                                                                        \
        group, key, offsetof(struct display_row, path), sizeof MEMBER(path),                               \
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
    FIELD("hold", "waived_job", record.waived_job),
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

bool display_row_read(void *context, sqlite3_stmt *columns, struct problem *problem)
{
    struct display_row *row = context;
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

bool display_row_write(struct store *store, const char *name, const struct display_row *row,
                       struct problem *problem)
{
    json_t *root = json_pack("{s:{}, s:{}}", "hold", "rotation");
    bool ok = true;
    for (const struct field *field = fields; field < fields + COUNT_OF(fields); field++) {
        const void *place = (const char *)row + field->offset;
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
                             VALUES(TEXT(name), INTEGER(row->record.content), TEXT(text)), problem)
              : problem_no_memory(problem);
    free(text);
    return ok;
}
