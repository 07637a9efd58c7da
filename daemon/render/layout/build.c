#include "render/layout/build.h"

#include "base/json.h"
#include "render/layout/text/fonts.h"

#include <math.h>

/* Copies that `if` leaves out are no elements, but they take time. */
#define REPEATS_PER_ELEMENT 20

static void free_variable(void *data)
{
    struct scope *scope = data;
    jv_free(scope->value);
    g_free(scope);
}

const struct scope *build_variable(struct scene *scene, const struct scope *outer, const char *name,
                                   jv value)
{
    struct scope *scope = g_new(struct scope, 1);
    *scope = (struct scope){name, value, outer};
    return scene_own(scene, scope, free_variable);
}

const json_t *build_json(struct scene *scene, const struct outline *outline,
                         const struct setting *setting, const struct scope *scope)
{
    const bool as_text = key_rules[setting->key].kind == VALUE_TEXT;
    char scratch[32];
    if (setting->computed)
        return expressions_expand(scene->expressions, setting->json, scope, as_text, outline->path,
                                  setting->name);
    return as_text && !json_is_string(setting->json)
               ? scene_keep(scene, json_string(json_scalar_text(setting->json, scratch)))
               : setting->json;
}

static bool take_setting(struct scene *scene, struct node *node, const struct outline *outline,
                         const struct setting *setting, const struct scope *scope)
{
    const struct units units = {scene->width, scene->height, node->style.size};
    const json_t *json = build_json(scene, outline, setting, scope);
    struct value value;
    /* A text that is left out only makes room, so what does not fit now never will. */
    if (!json && scene->undecided && setting->key == KEY_TEXT) {
        scene->undecided = false;
        return true;
    }
    if (!json || json_is_null(json))
        return json || scene_was_undecided(scene);
    if (!value_parse(setting->key, json, &units, &value, scene->problem))
        return scene_blame(scene, outline->path, setting->name);
    node_offer(node, setting->key, value);
    return true;
}

static void inherit_size(struct node *node)
{
    const int outer = node->style.size;
    int size = node_pixels(node, KEY_SIZE, outer, outer);
    if (node_length(node, KEY_SIZE).relative)
        size = MAX(size, TEXT_SIZE_LEGIBLE);
    node->style.size = CLAMP(size, 1, TEXT_SIZE_MOST);
}

static bool inherit_style(struct scene *scene, struct node *node)
{
    struct style *style = &node->style;
    const int bounded =
        MIN(style->size, node_pixels(node, KEY_MAX_SIZE, style->size, TEXT_SIZE_MOST));
    const int size = MAX(bounded, node_pixels(node, KEY_MIN_SIZE, style->size, 1));
    style->size = CLAMP(size, 1, TEXT_SIZE_MOST);
    if (node_value(node, KEY_BOLD))
        style->weight =
            node_integer(node, KEY_BOLD, false) ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL;
    style->weight = node_integer(node, KEY_WEIGHT, style->weight);
    style->italic = node_integer(node, KEY_ITALIC, style->italic);
    style->colour =
        node_value(node, KEY_COLOR) ? node_value(node, KEY_COLOR)->colour : style->colour;
    style->line_height = node_number(node, KEY_LINE_HEIGHT, style->line_height);
    const int spacing = node_pixels(node, KEY_LETTER_SPACING, style->size, style->letter_spacing);
    style->letter_spacing = CLAMP(spacing, -style->size / 4, 4 * style->size);
    const int align = node_integer(node, KEY_TEXT_ALIGN, (int)style->align);
    style->align = (enum align)node_integer(node, KEY_OWN_ALIGN, align);
    const char *font = node_text(node, KEY_FONT);
    if (font && font[0])
        style->family = families_find(scene->fonts->families, font);
    return style->family || scene_blame(scene, node->path, "font");
}

struct node *build_node(struct scene *scene, const struct outline *outline,
                        const struct scope *scope, const struct style *inherited, size_t spare)
{
    if (!scene_count_element(scene, outline->path))
        return NULL;
    struct node *node =
        node_new(scene, outline->element, outline->path, outline->setting_count + spare);
    node->style = *inherited;
    /* The size comes first, as the other lengths may be in em. */
    const struct setting *size = outline_find(outline, KEY_SIZE);
    if (size && !take_setting(scene, node, outline, size, scope))
        return NULL;
    inherit_size(node);
    for (size_t i = 0; i < outline->setting_count; i++) {
        const struct setting *setting = &outline->settings[i];
        if (setting != size && key_rules[setting->key].kind < VALUE_TYPE &&
            !take_setting(scene, node, outline, setting, scope))
            return NULL;
    }
    return inherit_style(scene, node) ? node : NULL;
}

/* Takes the value. */
static bool is_true(jv value)
{
    switch (jv_get_kind(value)) {
    case JV_KIND_STRING:
        return jv_string_length_bytes(value) > 0;
    case JV_KIND_ARRAY:
        return jv_array_length(value) > 0;
    default: {
        const jv_kind kind = jv_get_kind(value);
        const bool zero = kind == JV_KIND_NUMBER && jv_number_value(value) == 0;
        jv_free(value);
        return kind != JV_KIND_NULL && kind != JV_KIND_FALSE && !zero;
    }
    }
}

/* Applies `let` and `if`. A condition that is undecided holds. */
static bool add_copy(struct scene *scene, const struct outline *outline, const struct scope *scope,
                     GArray *copies)
{
    const struct setting *let = outline_find(outline, KEY_LET),
                         *condition = outline_find(outline, KEY_IF);
    const char *name;
    json_t *definition;
    json_object_foreach (let ? (json_t *)let->json : NULL, name, definition) {
        const jv value = expressions_evaluate(scene->expressions, definition, scope, USE_CONTROL);
        if (!jv_is_valid(value) && !scene_was_undecided(scene))
            return false;
        scope = build_variable(scene, scope, name + (name[0] == '$'), value);
    }
    if (outline_find(outline, KEY_REDRAW_AT))
        g_ptr_array_add(scene->timed_scopes, (void *)scope);
    const jv wanted =
        condition ? expressions_evaluate(scene->expressions, condition->json, scope, USE_CONTROL)
                  : jv_true();
    if (!jv_is_valid(wanted) && !scene_was_undecided(scene))
        return false;
    const struct copy copy = {outline, scope};
    if (is_true(wanted))
        g_array_append_val(copies, copy);
    return true;
}

static double count_of(jv entries)
{
    switch (jv_get_kind(entries)) {
    case JV_KIND_ARRAY:
        return jv_array_length(jv_copy(entries));
    case JV_KIND_NUMBER:
        return floor(jv_number_value(entries));
    case JV_KIND_NULL:
    case JV_KIND_FALSE:
        return 0;
    default:
        return 1; /* a filter that happened to yield one entry, or an undecided list */
    }
}

static bool add_repeated(struct scene *scene, const struct outline *outline,
                         const struct scope *outer, jv entries, GArray *copies)
{
    const int64_t most = scene->context->limits.layout_elements;
    const double count = count_of(entries);
    if (count > (double)(most * REPEATS_PER_ELEMENT - scene->repeats))
        return scene_fail(scene, outline->path, "repeat",
                          "too many repeats for the limit of %lld elements; show fewer, as with "
                          "{{ .items[:20] }}",
                          (long long)most);
    const jv_kind kind = jv_get_kind(entries);
    for (int i = 0; i < count; i++, scene->repeats++) {
        const jv item = kind == JV_KIND_ARRAY    ? jv_array_get(jv_copy(entries), i)
                        : kind == JV_KIND_NUMBER ? jv_number(i)
                                                 : jv_copy(entries);
        const jv index = kind == JV_KIND_INVALID ? jv_invalid() : jv_number(i);
        const struct scope *scope = build_variable(scene, outer, "index", index);
        scope = build_variable(scene, scope, "item", item);
        if (outline->item_name) {
            scope = build_variable(scene, scope, outline->item_name, jv_copy(item));
            scope = build_variable(scene, scope, outline->index_name, jv_copy(index));
        }
        if (!add_copy(scene, outline, scope, copies))
            return false;
    }
    return true;
}

static bool add_copies(struct scene *scene, const struct outline *outline,
                       const struct scope *scope, GArray *copies)
{
    const struct setting *repeat = outline_find(outline, KEY_REPEAT);
    if (!repeat)
        return add_copy(scene, outline, scope, copies);
    const jv entries = expressions_evaluate(scene->expressions, repeat->json, scope, USE_VALUE);
    const bool added = (jv_is_valid(entries) || scene_was_undecided(scene)) &&
                       add_repeated(scene, outline, scope, entries, copies);
    jv_free(entries);
    return added;
}

static void free_array(void *array)
{
    g_array_unref(array);
}

static GArray *new_copies(struct scene *scene)
{
    return scene_own(scene, g_array_new(FALSE, FALSE, sizeof(struct copy)), free_array);
}

static bool add_parts_from_data(struct scene *scene, const struct outline *outline,
                                const struct setting *setting, const struct scope *scope,
                                GArray *copies)
{
    const json_t *list = build_json(scene, outline, setting, scope);
    if (!list)
        return false;
    if (!json_is_array(list) && !json_is_null(list))
        return scene_fail(scene, outline->path, setting->name, "expected a list");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *path = scene_printf(scene, "%s.%s[%zu]", outline->path, setting->name, i);
        const struct copy copy = {
            outline_read_data(scene, json_array_get(list, i), grammar_part_of(setting->key), path),
            scope};
        if (!copy.outline)
            return false;
        g_array_append_val(copies, copy);
    }
    return true;
}

GArray *build_copies(struct scene *scene, const struct outline *outline, const struct scope *scope)
{
    GArray *copies = new_copies(scene);
    for (size_t i = 0; i < outline->setting_count; i++) {
        const struct setting *setting = &outline->settings[i];
        if (key_rules[setting->key].kind == VALUE_PARTS && setting->computed &&
            !add_parts_from_data(scene, outline, setting, scope, copies))
            return NULL;
    }
    for (size_t i = 0; i < outline->child_count; i++)
        if (!add_copies(scene, outline->children[i], scope, copies))
            return NULL;
    return copies;
}

static bool build_children(struct scene *scene, struct node *node, const GArray *copies)
{
    node->children = scene_allocate(scene, copies->len, sizeof(struct node *));
    for (guint i = 0; i < copies->len; i++) {
        const struct copy *copy = &g_array_index(copies, struct copy, i);
        struct node *child = build_node(scene, copy->outline, copy->scope, &node->style, 0);
        if (child && build_contents(scene, child, copy->outline, copy->scope))
            node->children[node->child_count++] = child;
        else if (!scene_goes_on(scene))
            return false;
    }
    return true;
}

static bool prepare(struct scene *scene, struct node *node)
{
    const struct behaviour *behaviour = node_behaviour(node);
    return !behaviour->prepare || behaviour->prepare(scene, node);
}

bool build_contents(struct scene *scene, struct node *node, const struct outline *outline,
                    const struct scope *scope)
{
    if (node->element == ELEMENT_TABLE)
        return build_table(scene, node, outline, scope);
    if (outline->child_count > 0 || node->element == ELEMENT_CHART) {
        const GArray *copies = build_copies(scene, outline, scope);
        if (!copies || !build_children(scene, node, copies))
            return false;
    }
    return prepare(scene, node);
}

struct node *build_root(struct scene *scene, const struct outline *outline)
{
    struct node *display = node_new(scene, ELEMENT_COLUMN, outline->path, 0);
    display->style = (struct style){.family = families_find(scene->fonts->families, "sans"),
                                    .size = 8 + (MIN(scene->width, scene->height) + 20) / 40,
                                    .weight = PANGO_WEIGHT_NORMAL,
                                    .line_height = 1.25};
    GArray *copies = new_copies(scene);
    if (!display->style.family ||
        !add_copies(scene, outline, expressions_root_scope(scene->expressions), copies) ||
        !build_children(scene, display, copies))
        return NULL;
    /* In a stack a lone root fills the display, and its size and margin still mean something. */
    if (display->child_count == 1)
        display->element = ELEMENT_STACK;
    return prepare(scene, display) ? display : NULL;
}
