#include "render/layout/syntax/outline.h"

#include "base/calendar.h"
#include "render/layout/expression/expressions.h"
#include "render/layout/syntax/value.h"

#include <inttypes.h>
#include <string.h>

#define IDENTIFIER_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"

struct place {
    const char *path;
    int depth;
    const struct scope *scope;
    bool from_data;
};

static struct outline *read_object(struct scene *scene, const json_t *json, enum element part,
                                   struct place place);

const struct setting *outline_find(const struct outline *outline, enum key key)
{
    for (size_t i = 0; i < outline->setting_count; i++)
        if (outline->settings[i].key == key)
            return &outline->settings[i];
    return NULL;
}

static const json_t *member(const json_t *object, const char *wanted)
{
    const char *name;
    json_t *value;
    json_object_foreach ((json_t *)object, name, value)
        if (!grammar_is_comment(name) && grammar_same_word(name, wanted))
            return value;
    return NULL;
}

static bool read_type(struct scene *scene, const json_t *json, struct outline *outline)
{
    const json_t *type = member(json, "type");
    if (json_is_string(type))
        return grammar_find_element(json_string_value(type), &outline->element, scene->problem) ||
               scene_blame(scene, outline->path, "type");
    outline->element = member(json, "children") ? ELEMENT_COLUMN : ELEMENT_TEXT;
    if (!type && (member(json, "children") || member(json, "text") || member(json, "spans")))
        return true;
    return scene_fail(scene, outline->path, "type",
                      "an element needs a \"type\", such as \"column\", \"text\" or \"image\"");
}

static bool read_keys(struct scene *scene, const json_t *json, struct outline *outline, bool root)
{
    const char *name;
    json_t *value;
    outline->settings = scene_allocate(scene, json_object_size(json), sizeof(struct setting));
    json_object_foreach ((json_t *)json, name, value) {
        enum key key;
        if (grammar_is_comment(name))
            continue;
        if (!grammar_find_key(name, outline->element, root, &key, scene->problem))
            return scene_blame(scene, outline->path, name);
        const struct setting *twin = outline_find(outline, key);
        if (twin)
            return scene_fail(scene, outline->path, name,
                              "\"%s\" is the same key; keep one of them", twin->name);
        if (!json_is_null(value) || key == KEY_IF || key == KEY_REPEAT)
            outline->settings[outline->setting_count++] = (struct setting){key, name, value, false};
    }
    return true;
}

static bool declare(struct scene *scene, struct place *place, const char *key, const char *name)
{
    name += name[0] == '$';
    if (!name[0] || g_ascii_isdigit(name[0]) || name[strspn(name, IDENTIFIER_CHARACTERS)] ||
        g_str_has_prefix(name, "__") || strcmp(name, "ENV") == 0)
        return scene_fail(scene, place->path, key,
                          "\"%.80s\" cannot name a variable; use letters, digits and _", name);
    struct scope *scope = scene_allocate(scene, 1, sizeof *scope);
    *scope = (struct scope){.name = name, .outer = place->scope};
    place->scope = scope;
    return true;
}

static bool read_templates(struct scene *scene, struct setting *setting, const struct place *place)
{
    return place->from_data ||
           expressions_add(scene->expressions, setting->json, place->scope, place->path,
                           setting->name, key_rules[setting->key].kind == VALUE_EXPRESSION,
                           &setting->computed);
}

static bool declare_item(struct scene *scene, struct outline *outline, struct place *place)
{
    const struct setting *as = outline_find(outline, KEY_AS);
    if (!declare(scene, place, NULL, "item") || !declare(scene, place, NULL, "index"))
        return false;
    if (!as)
        return true;
    if (!declare(scene, place, as->name,
                 json_is_string(as->json) ? json_string_value(as->json) : ""))
        return false;
    outline->item_name = place->scope->name;
    outline->index_name = scene_printf(scene, "%s_index", outline->item_name);
    return declare(scene, place, as->name, outline->index_name);
}

/* Reads `repeat`, `as` and `let`, and adds their variables to the place. */
static bool read_variables(struct scene *scene, struct outline *outline, struct place *place)
{
    struct setting *repeat = (struct setting *)outline_find(outline, KEY_REPEAT);
    const struct setting *let = outline_find(outline, KEY_LET);
    if (!repeat && outline_find(outline, KEY_AS))
        return scene_fail(scene, place->path, "as", "\"as\" needs \"repeat\" beside it");
    if (repeat && !(read_templates(scene, repeat, place) && declare_item(scene, outline, place)))
        return false;
    if (!let)
        return true;
    if (!json_is_object(let->json))
        return scene_fail(scene, place->path, let->name, "expected an object of variables");
    const char *name;
    json_t *value;
    json_object_foreach ((json_t *)let->json, name, value) {
        struct setting variable = {KEY_LET, scene_printf(scene, "let.%s", name), value, false};
        if (!read_templates(scene, &variable, place) || !declare(scene, place, variable.name, name))
            return false;
    }
    return true;
}

static bool read_children(struct scene *scene, struct outline *outline,
                          const struct setting *setting, struct place place)
{
    const enum element part =
        setting->key == KEY_CHILDREN ? ELEMENT_KINDS : grammar_part_of(setting->key);
    const bool listed = json_is_array(setting->json);
    if (!listed && !json_is_object(setting->json))
        return scene_fail(scene, outline->path, setting->name,
                          "expected a list; to make one from data, give an entry \"repeat\"");
    const size_t count = listed ? json_array_size(setting->json) : 1;
    outline->children = scene_allocate(scene, count, sizeof(struct outline *));
    place.depth++;
    for (size_t i = 0; i < count; i++) {
        const json_t *entry = listed ? json_array_get(setting->json, i) : setting->json;
        if (json_is_null(entry))
            continue;
        place.path = listed ? scene_printf(scene, "%s.%s[%zu]", outline->path, setting->name, i)
                            : scene_printf(scene, "%s.%s", outline->path, setting->name);
        struct outline *child = read_object(scene, entry, part, place);
        if (!child)
            return false;
        outline->children[outline->child_count++] = child;
    }
    return true;
}

/* As an expression, 2026-12-24 would be a subtraction. */
static bool is_written_time(const json_t *json)
{
    int64_t wall_ms;
    return json_is_string(json) &&
           calendar_parse_time(json_string_value(json), &wall_ms, &(struct problem){0});
}

static bool read_setting(struct scene *scene, struct outline *outline, struct setting *setting,
                         struct place place)
{
    const enum key key = setting->key;
    const enum value_kind kind = key_rules[key].kind;
    /* All but these keys of a table's column are read once for each row. */
    if (outline->element == PART_FIELD && key != KEY_IF && key != KEY_FIELD_TITLE &&
        key != KEY_FIELD_KEY && key != KEY_FIELD_WIDTH &&
        !(declare(scene, &place, NULL, "item") && declare(scene, &place, NULL, "index")))
        return false;
    if (kind == VALUE_PARTS && key != KEY_SPANS && json_is_string(setting->json))
        return read_templates(scene, setting, &place) &&
               (setting->computed || read_children(scene, outline, setting, place));
    if (kind == VALUE_CHILDREN || kind == VALUE_PARTS)
        return read_children(scene, outline, setting, place);
    if (key == KEY_REDRAW_AT)
        return is_written_time(setting->json) || read_templates(scene, setting, &place);
    if (kind >= VALUE_TYPE && key != KEY_IF)
        return true;
    if (!read_templates(scene, setting, &place))
        return false;
    const struct units any = {100, 100, 10};
    struct value value;
    return setting->computed || key == KEY_IF ||
           value_parse(key, setting->json, &any, &value, scene->problem) ||
           scene_blame(scene, outline->path, setting->name);
}

static bool check_required(struct scene *scene, const struct outline *outline)
{
    static const struct {
        enum element element;
        enum key first, last;
    } required[] = {
        {ELEMENT_ICON, KEY_NAME, KEY_NAME},       {ELEMENT_IMAGE, KEY_SRC, KEY_SOURCE},
        {ELEMENT_PROGRESS, KEY_VALUE, KEY_VALUE}, {ELEMENT_TABLE, KEY_RECORDS, KEY_RECORDS},
        {ELEMENT_CHART, KEY_VALUES, KEY_SERIES},  {PART_SERIES, KEY_VALUES, KEY_VALUES},
        {ELEMENT_QR, KEY_CONTENT, KEY_CONTENT},   {ELEMENT_BARCODE, KEY_CONTENT, KEY_CONTENT}};
    for (size_t i = 0; i < G_N_ELEMENTS(required); i++) {
        bool found = required[i].element != outline->element;
        for (enum key key = required[i].first; !found && key <= required[i].last; key++)
            found = outline_find(outline, key);
        if (!found)
            return scene_fail(scene, outline->path, NULL, "this %s needs \"%s\"",
                              element_rules[outline->element].name,
                              key_rules[required[i].first].name);
    }
    return true;
}

/* `part` is ELEMENT_KINDS for an element that names its own type. */
static struct outline *read_object(struct scene *scene, const json_t *json, enum element part,
                                   struct place place)
{
    const int64_t deepest = scene->context->limits.layout_depth;
    if (place.depth > deepest) {
        scene_fail(scene, place.path, NULL, "elements are nested over %" PRId64 " levels deep",
                   deepest);
        return NULL;
    }
    if (!scene_count_element(scene, place.path))
        return NULL;
    if (place.depth > 1 && (json_is_string(json) || json_is_number(json)))
        json = scene_keep(scene, json_pack("{s:O}", part == PART_FIELD ? "key" : "text", json));
    if (!json_is_object(json)) {
        scene_fail(scene, place.path, NULL,
                   "expected an object such as {\"type\": \"text\", \"text\": \"Hello\"}");
        return NULL;
    }

    struct outline *outline = scene_allocate(scene, 1, sizeof *outline);
    outline->element = part;
    outline->path = place.path;
    if ((part == ELEMENT_KINDS && !read_type(scene, json, outline)) ||
        !read_keys(scene, json, outline, place.depth == 1))
        return NULL;
    for (enum key key = KEY_IF; place.from_data && key <= KEY_LET; key++) {
        if (outline_find(outline, key)) {
            scene_fail(scene, place.path, key_rules[key].name, "this key cannot come from data");
            return NULL;
        }
    }
    if (!read_variables(scene, outline, &place))
        return NULL;
    for (size_t i = 0; i < outline->setting_count; i++)
        if (!read_setting(scene, outline, &outline->settings[i], place))
            return NULL;
    return check_required(scene, outline) ? outline : NULL;
}

struct outline *outline_read(struct scene *scene, const json_t *document)
{
    const struct place root = {"$", 1, expressions_root_scope(scene->expressions), false};
    return read_object(scene, document, ELEMENT_KINDS, root);
}

struct outline *outline_read_data(struct scene *scene, const json_t *json, enum element part,
                                  const char *path)
{
    return read_object(scene, json, part, (struct place){path, 2, NULL, true});
}
