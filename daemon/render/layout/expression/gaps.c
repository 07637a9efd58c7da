/* Which values suggest that data is missing. It matters only if the picture comes out blank. */
#include "render/layout/expression/internal.h"

#include <string.h>

/* In words, or NULL for a value with something in it. */
static const char *emptiness(const struct expression *expression, jv value)
{
    switch (jv_get_kind(value)) {
    case JV_KIND_NULL:
        return "null";
    case JV_KIND_FALSE:
        /* The data itself saying no is no gap in it. */
        return expression->filter ? "false" : NULL;
    case JV_KIND_NUMBER:
        return jv_number_value(value) == 0 && expression->filter ? "0" : NULL;
    case JV_KIND_STRING: {
        const char *text = jv_string_value(value);
        return text[strspn(text, " \t\r\n")] ? NULL : "empty";
    }
    case JV_KIND_ARRAY:
        return jv_array_length(jv_copy(value)) == 0 ? "empty" : NULL;
    case JV_KIND_OBJECT:
        return jv_object_length(jv_copy(value)) == 0 ? "empty" : NULL;
    default:
        return NULL;
    }
}

void expression_note_gap(struct expressions *expressions, const struct expression *expression,
                         const char *path, jv value, int count, bool is_drawn)
{
    struct scene *scene = expressions->scene;
    const jv_kind kind = jv_get_kind(value);
    const char *code = expression->code;
    expressions->data_was_read = expressions->data_was_read || expression_reads_data(expression);
    if (is_drawn && count == 1 && kind == JV_KIND_NULL)
        scene_note_gap(scene, GAP_CERTAIN, path, "{{ %.160s }} is null", code);
    if (!expressions->data_was_read || scene->gap_kind >= GAP_LIKELY)
        return;
    const char *empty = emptiness(expression, value);
    if (count == 0)
        scene_note_gap(scene, GAP_LIKELY, path, "{{ %.160s }} finds nothing", code);
    else if (empty)
        scene_note_gap(scene, GAP_LIKELY, path, "{{ %.160s }} is %s", code, empty);
    else if (is_drawn && (kind == JV_KIND_ARRAY || kind == JV_KIND_OBJECT))
        scene_note_gap(scene, GAP_POSSIBLE, path, "{{ %.160s }} has nothing to draw", code);
}
