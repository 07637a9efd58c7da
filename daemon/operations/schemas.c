#include "operations/schemas.h"

#include "base/embed.h"
#include "base/json.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

EMBED_FILE(schemas_text, "daemon/operations/schemas.json");

/* Takes the reference to `value`. */
static bool set(json_t *object, const char *key, json_t *value)
{
    return json_object_set_new(object, key, value) == 0;
}

static json_t *kept_if(bool ok, json_t *value)
{
    if (!ok)
        json_decref(value);
    return ok ? value : NULL;
}

static json_t *reference(const char *name)
{
    return json_sprintf("#/components/schemas/%s", name);
}

static bool set_types(json_t *schema, char *names)
{
    if (isupper(names[0]))
        return set(schema, "$ref", reference(names));
    if (strcmp(names, "any") == 0)
        return true;
    json_t *types = json_array();
    bool ok = true;
    for (const char *name; ok && (name = strsep(&names, "|"));) {
        const bool is_time = strcmp(name, "time") == 0;
        ok = json_array_append_new(types, json_string(is_time ? "string" : name)) == 0 &&
             (!is_time || set(schema, "format", json_string("date-time")));
    }
    ok = ok && json_object_set(schema, "type",
                               json_array_size(types) == 1 ? json_array_get(types, 0) : types) == 0;
    json_decref(types);
    return ok;
}

/* From "TYPE Its description." */
static json_t *new_schema(const char *text)
{
    char types[NAME_MAX_LENGTH];
    text_copy(types, sizeof types, text);
    types[strcspn(types, " ")] = '\0';
    const char *help = strchr(text, ' ');
    json_t *schema = json_object();
    return kept_if(set_types(schema, types) &&
                       (!help || set(schema, "description", json_string(help + 1))),
                   schema);
}

static json_t *expand(json_t *brief);

static bool set_members(json_t *schema, json_t *members)
{
    json_t *required = json_array(), *properties = json_object(), *member;
    const char *key;
    bool ok = true;
    json_object_foreach (members, key, member) {
        const size_t length = strcspn(key, "?");
        ok = ok && json_object_setn_new(properties, key, length, expand(member)) == 0 &&
             (key[length] || json_array_append_new(required, json_string(key)) == 0);
    }
    ok = ok && (json_array_size(required) == 0 || set(schema, "required", json_incref(required)));
    json_decref(required);
    return set(schema, "properties", properties) && ok;
}

static json_t *expand(json_t *brief)
{
    if (json_is_string(brief))
        return new_schema(json_string_value(brief));
    const char *implied = json_object_get(brief, "members") ? "object"
                          : json_object_get(brief, "items") ? "array"
                                                            : "any";
    json_t *schema = new_schema(json_member_text(brief, "type", implied)), *value;
    const char *key;
    bool ok = true;
    json_object_foreach (brief, key, value) {
        const bool is_schema =
            strcmp(key, "items") == 0 ||
            (strcmp(key, "additionalProperties") == 0 && !json_is_boolean(value));
        if (strcmp(key, "members") == 0)
            ok &= set_members(schema, value);
        else if (strcmp(key, "type") != 0)
            ok &= set(schema, key, is_schema ? expand(value) : json_incref(value));
    }
    return kept_if(ok, schema);
}

json_t *schemas_load(void)
{
    json_t *schemas = json_loads(schemas_text, JSON_REJECT_DUPLICATES, NULL), *part, *brief;
    const char *part_name, *name;
    bool ok = true;
    json_object_foreach (schemas, part_name, part)
        json_object_foreach (part, name, brief)
            ok &= set(part, name, expand(brief));
    return kept_if(ok, schemas);
}

json_t *schema_named(const json_t *schemas, const char *name)
{
    if (strcmp(name, "object") == 0)
        return new_schema(name);
    if (json_object_get(json_object_get(schemas, "shared"), name))
        return json_pack("{s:o}", "$ref", reference(name));
    return json_incref(json_object_get(json_object_get(schemas, "single"), name));
}

/* NULL for NULL. */
static json_t *typed(const struct parameter *parameter, const char *text)
{
    if (!text)
        return NULL;
    return strcmp(parameter->type, "string") == 0 ? json_string(text)
                                                  : json_loads(text, JSON_DECODE_ANY, NULL);
}

json_t *schema_of_parameter(const struct parameter *parameter)
{
    json_t *choices = parameter->choices ? json_array() : NULL;
    for (const char *const *choice = parameter->choices; choice && *choice; choice++)
        json_array_append_new(choices, typed(parameter, *choice));
    return json_pack(
        "{s:s, s:o*, s:o*, s:o*, s:o*, s:o*}", "type", parameter->type, "enum", choices, "minimum",
        typed(parameter, parameter->least), "maximum", typed(parameter, parameter->most), "default",
        typed(parameter, parameter->fallback), "examples",
        parameter->example ? json_pack("[o]", typed(parameter, parameter->example)) : NULL);
}
