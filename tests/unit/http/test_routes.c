#include "tests/unit/unit.h"

#include "base/json.h"
#include "http/handlers.h"
#include "http/routes.h"

#include <ctype.h>
#include <string.h>

static json_t *served_description(void)
{
    struct http_call call = {.settings = &(struct server_config){0}, .reply = REPLY_EMPTY};
    REQUIRE(handle_openapi(&call));
    json_t *document = json_loads(buffer_text(&call.reply.body), JSON_REJECT_DUPLICATES, NULL);
    reply_free(&call.reply);
    REQUIRE(document);
    return document;
}

static const json_t *operation_of(const json_t *document, const struct route *route)
{
    char method[8] = "";
    for (size_t i = 0; route->method[i]; i++)
        method[i] = (char)tolower(route->method[i]);
    return json_object_get(json_object_get(json_object_get(document, "paths"), route->path),
                           method);
}

/* The integration tests walk the description, so this is what makes them walk the table. */
TEST(the_description_and_the_table_have_the_same_routes)
{
    json_t *document = served_description(), *item;
    for (const struct route *route = routes; route < routes + route_count; route++)
        CHECK_TEXT(operation_of(document, route) ? route->path : "not described", route->path);

    size_t described = 0;
    const char *path;
    json_object_foreach (json_object_get(document, "paths"), path, item)
        described += json_object_size(item) - (json_object_get(item, "parameters") != NULL);
    CHECK_INT(described, route_count);
    json_decref(document);
}

TEST(the_description_has_each_routes_parameters_body_and_access)
{
    json_t *document = served_description();
    for (const struct route *route = routes; route < routes + route_count; route++) {
        const json_t *operation = operation_of(document, route);
        const json_t *described = json_object_get(operation, "parameters");
        const char *names[PARAMETER_NAMES_MAX];
        parameter_names(route->parameters, names);
        size_t count = 0;
        for (; names[count]; count++) {
            const json_t *parameter = json_array_get(described, count);
            const char *shared = strrchr(json_member_text(parameter, "$ref", "/"), '/') + 1;
            CHECK_TEXT(json_member_text(parameter, "name", shared), names[count]);
        }
        CHECK_INT(json_array_size(described), count);
        CHECK_INT(!json_object_get(operation, "requestBody"), !(route->flags & ROUTE_CONTENT));
        CHECK_INT(!json_object_get(operation, "security"), !(route->flags & ROUTE_OPEN));
    }
    json_decref(document);
}

TEST(only_health_and_the_console_are_open)
{
    for (const struct route *route = routes; route < routes + route_count; route++)
        CHECK_INT((route->flags & ROUTE_OPEN) != 0,
                  strcmp(route->path, "/") == 0 || strcmp(route->path, "/healthz") == 0);
}

TEST(a_name_is_decoded_after_the_route_is_chosen)
{
    struct http_call call = {.reply = REPLY_EMPTY};
    const struct route *route = route_find("GET", "/v1/displays/a%2Fjobs", &call);
    REQUIRE(route);
    CHECK_TEXT(route->path, "/v1/displays/{name}");
    CHECK_TEXT(call.name, "a/jobs");
    CU_ASSERT_PTR_NULL(route_find("GET", "/v1/assets/logo%00.png", &call));
    CHECK_INT(call.problem.status, PROBLEM_MALFORMED);
}
