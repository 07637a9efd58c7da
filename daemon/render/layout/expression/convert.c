#include "render/layout/expression/convert.h"

#include <math.h>
#include <stdlib.h>

#define DEEPEST 128
#define COST_OF_A_VALUE 48
#define LARGEST_EXACT 9007199254740992.0

jv convert_to_jv(const json_t *json)
{
    if (json_is_object(json)) {
        jv object = jv_object();
        const char *name;
        json_t *member;
        json_object_foreach ((json_t *)json, name, member)
            object = jv_object_set(object, jv_string(name), convert_to_jv(member));
        return object;
    }
    if (json_is_array(json)) {
        jv array = jv_array();
        for (size_t i = 0; i < json_array_size(json); i++)
            array = jv_array_append(array, convert_to_jv(json_array_get(json, i)));
        return array;
    }
    if (json_is_string(json))
        return jv_string_sized(json_string_value(json), (int)json_string_length(json));
    if (json_is_number(json))
        return jv_number(json_number_value(json));
    return json_is_boolean(json) ? jv_bool(json_is_true(json)) : jv_null();
}

static json_t *to_json(jv value, int depth, int64_t *budget);

static json_t *array_to_json(jv value, int depth, int64_t *budget)
{
    json_t *array = json_array();
    for (int i = 0, count = jv_array_length(jv_copy(value)); array && i < count; i++) {
        const jv entry = jv_array_get(jv_copy(value), i);
        if (json_array_append_new(array, to_json(entry, depth + 1, budget)) != 0)
            json_decref(g_steal_pointer(&array));
        jv_free(entry);
    }
    return array;
}

static json_t *object_to_json(jv value, int depth, int64_t *budget)
{
    json_t *object = json_object();
    for (int i = jv_object_iter(value); object && jv_object_iter_valid(value, i);
         i = jv_object_iter_next(value, i)) {
        const jv name = jv_object_iter_key(value, i), member = jv_object_iter_value(value, i);
        *budget -= jv_string_length_bytes(jv_copy(name));
        if (json_object_set_new(object, jv_string_value(name), to_json(member, depth + 1, budget)))
            json_decref(g_steal_pointer(&object));
        jv_free(name);
        jv_free(member);
    }
    return object;
}

static json_t *number_to_json(double number)
{
    if (!isfinite(number))
        return json_null();
    return number == floor(number) && fabs(number) <= LARGEST_EXACT
               ? json_integer((json_int_t)number)
               : json_real(number);
}

static json_t *to_json(jv value, int depth, int64_t *budget)
{
    const jv_kind kind = jv_get_kind(value);
    *budget -=
        COST_OF_A_VALUE + (kind == JV_KIND_STRING ? jv_string_length_bytes(jv_copy(value)) : 0);
    if (*budget < 0 || depth > DEEPEST)
        return NULL;
    switch (kind) {
    case JV_KIND_OBJECT:
        return object_to_json(value, depth, budget);
    case JV_KIND_ARRAY:
        return array_to_json(value, depth, budget);
    case JV_KIND_STRING:
        return json_string(jv_string_value(value));
    case JV_KIND_NUMBER:
        return number_to_json(jv_number_value(value));
    case JV_KIND_TRUE:
    case JV_KIND_FALSE:
        return json_boolean(kind == JV_KIND_TRUE);
    default:
        return json_null();
    }
}

json_t *convert_to_json(jv value, int64_t *budget)
{
    return to_json(value, 0, budget);
}

void convert_json_to_text(const json_t *json, GString *text)
{
    if (json_is_string(json)) {
        g_string_append(text, json_string_value(json));
    } else if (json_is_array(json)) {
        for (size_t i = 0; i < json_array_size(json); i++) {
            g_string_append(text, i > 0 ? ", " : "");
            convert_json_to_text(json_array_get(json, i), text);
        }
    } else if (json && !json_is_null(json)) {
        /* Fifteen digits hide the noise in sums such as 0.1 + 0.2. */
        char *dumped = json_dumps(json, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
        g_string_append(text, dumped ? dumped : "");
        free(dumped);
    }
}

bool convert_to_text(jv value, GString *text, int64_t *budget)
{
    json_t *json = convert_to_json(value, budget);
    if (!json)
        return false;
    convert_json_to_text(json, text);
    json_decref(json);
    return true;
}
