#include "http/openapi.h"

#include "base/embed.h"
#include "base/text.h"
#include "base/version.h"
#include "operations/schemas.h"

#include <ctype.h>
#include <string.h>

/* All that no row says: the title, the token, and the replies that many routes share. */
EMBED_FILE(outline_text, "daemon/http/openapi_outline.json");

static json_t *reference(const char *kind, const char *name)
{
    return json_pack("{s:o}", "$ref", json_sprintf("#/components/%s/%s", kind, name));
}

static json_t *components(const struct openapi *description, const char *kind)
{
    return json_object_get(json_object_get(description->document, "components"), kind);
}

/* Takes the reference to `value`. */
static void set(struct openapi *description, json_t *object, const char *key, json_t *value)
{
    description->failed |= json_object_set_new(object, key, value) != 0;
}

static json_t *parameter_list(struct openapi *description, unsigned groups)
{
    json_t *list = json_array();
    for (const struct parameter *each = NULL; (each = parameter_next(groups, each));) {
        json_t *entry = json_pack("{s:s, s:s, s:o*, s:s, s:o}", "name", each->name, "in", "query",
                                  "required", each->required ? json_true() : NULL, "description",
                                  each->help, "schema", schema_of_parameter(each));
        /* A required one is its route's own, and may have the name of a shared one. */
        if (!each->required) {
            set(description, components(description, "parameters"), each->name, entry);
            entry = reference("parameters", each->name);
        }
        description->failed |= json_array_append_new(list, entry) != 0;
    }
    return list;
}

static json_t *json_content(const struct openapi *description, const char *schema)
{
    return json_pack("{s:{s:o}}", "application/json", "schema",
                     schema_named(description->schemas, schema));
}

static json_t *request_body(const struct openapi *description, const struct operation *route)
{
    if (route->input == INPUT_CONTENT)
        return reference("requestBodies", "Content");
    return json_pack("{s:b, s:o}", "required", true, "content",
                     route->input == INPUT_DOCUMENT
                         ? json_content(description, route->input_schema)
                         : json_pack("{s:{s:o}, s:{s:o}}", "application/octet-stream", "schema",
                                     reference("schemas", "File"), "multipart/form-data", "schema",
                                     reference("schemas", "Form")));
}

static json_t *json_response(const struct openapi *description, const char *schema,
                             const char *help)
{
    return json_pack("{s:s, s:o}", "description", help, "content",
                     json_content(description, schema));
}

static json_t *media_response(const struct answer *answer)
{
    return json_pack("{s:s, s:{s:{}}}", "description", answer->help, "content", answer->schema);
}

static json_t *preview_response(const struct openapi *description, const char *schema)
{
    return json_pack("{s:s, s:{s:{s:s, s:{s:s}}}, s:{s:{}, s:{s:o}}}", "description",
                     "The PNG, or JSON when Accept names application/json alone.", "headers",
                     "Epaperd-Warnings", "description",
                     "With a PNG: the warnings, if any, as a JSON array in ASCII.", "schema",
                     "type", "string", "content", "image/png", "application/json", "schema",
                     schema_named(description->schemas, schema));
}

static json_t *shared(const char *response)
{
    return reference("responses", response);
}

static json_t *successes(const struct openapi *description, const struct answer *answer)
{
    const char *schema = answer->schema;
    switch (answer->kind) {
    case ANSWER_DOCUMENT:
        return json_pack("{s:o}", "200", json_response(description, schema, answer->help));
    case ANSWER_STATUS:
        return json_pack("{s:o}", "200", shared("Display"));
    case ANSWER_STORED:
        return json_pack("{s:o, s:o}", "200", json_response(description, schema, "Replaced."),
                         "201", json_response(description, schema, "Created."));
    case ANSWER_DELETED:
        return json_pack("{s:o}", "204", shared("Deleted"));
    case ANSWER_QUEUED:
        return json_pack("{s:o, s:o}", "200", shared("JobEnded"), "202", shared("JobQueued"));
    case ANSWER_JOB:
        return json_pack("{s:o, s:o}", "200", json_response(description, schema, answer->help),
                         "202",
                         json_response(description, schema,
                                       "With wait: the time is up and the job has not ended."));
    case ANSWER_PICTURE:
        return json_pack("{s:o, s:o}", "200", shared("Picture"), "304", shared("Unchanged"));
    case ANSWER_PREVIEW:
        return json_pack("{s:o}", "200", preview_response(description, schema));
    case ANSWER_PAGE:
        return json_pack("{s:o, s:o}", "200", media_response(answer), "304", shared("Unchanged"));
    case ANSWER_FILE:
    case ANSWER_TEXT:
    case ANSWER_STREAM:
        break;
    }
    return json_pack("{s:o}", "200", media_response(answer));
}

/* A reference cannot be amended, so only replies that are the route's own get the header. */
static void describe_tags(struct openapi *description, const struct operation *route,
                          json_t *parameters, json_t *responses)
{
    const char *status;
    json_t *response;
    json_object_foreach (responses, status, response)
        if (!json_object_get(response, "$ref"))
            set(description, response, "headers",
                json_pack("{s:o}", "ETag", reference("headers", "ETag")));
    if (strcmp(route->method, "GET") != 0) {
        description->failed |=
            json_array_append_new(parameters, reference("parameters", "If-Match")) != 0 ||
            json_array_append_new(parameters, reference("parameters", "If-None-Match")) != 0;
        set(description, responses, "412", shared("Changed"));
    } else if (!(route->traits & OPERATION_LIVE)) {
        set(description, responses, "304", shared("Unchanged"));
    }
}

static json_t *operation_id(const struct operation *route)
{
    char id[NAME_MAX_LENGTH];
    size_t length = 0;
    for (const char *letter = route->name; *letter && length < sizeof id; letter++)
        id[length++] = (char)(*letter == '_' && letter[1] ? toupper(*++letter) : *letter);
    return route->id ? json_string(route->id) : json_stringn(id, length);
}

static json_t *describe(struct openapi *description, const struct operation *route)
{
    json_t *entry = json_pack("{s:o, s:[s], s:s, s:s*}", "operationId", operation_id(route), "tags",
                              route->tag, "summary", route->summary, "description", route->details);
    if (route->permission == PERMISSION_OPEN)
        set(description, entry, "security", json_array());
    json_t *parameters = parameter_list(description, route->parameters);
    json_t *responses = successes(description, &route->answer);
    if (route->traits & OPERATION_TAGGED)
        describe_tags(description, route, parameters, responses);
    if (json_array_size(parameters) > 0)
        set(description, entry, "parameters", json_incref(parameters));
    json_decref(parameters);
    if (route->input != INPUT_NONE)
        set(description, entry, "requestBody", request_body(description, route));
    set(description, responses, "4XX", shared("Refused"));
    set(description, responses, "5XX", shared("Failed"));
    set(description, entry, "responses", responses);
    return entry;
}

static json_t *new_path_item(const char *path)
{
    const char *placeholder = strstr(path, "{id}") ? "id" : strstr(path, "{name}") ? "name" : NULL;
    return placeholder ? json_pack("{s:[o]}", "parameters", reference("parameters", placeholder))
                       : json_object();
}

void openapi_start(struct openapi *description, const char *prefix)
{
    json_t *document = json_loads(outline_text, 0, NULL);
    *description = (struct openapi){.document = document, .schemas = schemas_load()};
    set(description, json_object_get(document, "info"), "version", json_string(EPAPERD_VERSION));
    set(description, document, "servers", json_pack("[{s:s}]", "url", prefix ? prefix : "/"));
    set(description, json_object_get(document, "components"), "schemas",
        json_incref(json_object_get(description->schemas, "shared")));
}

void openapi_add(struct openapi *description, const struct operation *route)
{
    char method[8] = "";
    for (size_t i = 0; route->method[i] && i < sizeof method - 1; i++)
        method[i] = (char)tolower(route->method[i]);
    json_t *paths = json_object_get(description->document, "paths");
    if (!json_object_get(paths, route->path))
        set(description, paths, route->path, new_path_item(route->path));
    set(description, json_object_get(paths, route->path), method, describe(description, route));
}

json_t *openapi_finish(struct openapi *description)
{
    json_t *document = description->failed ? NULL : json_incref(description->document);
    json_decref(description->document);
    json_decref(description->schemas);
    return document;
}
