#include "tests/unit/unit.h"

#include "base/json.h"
#include "http/routes.h"

#include <string.h>

static json_t *served_description(void)
{
    struct http_call call = {.settings = &(struct server_config){0}, .reply = REPLY_EMPTY};
    const struct operation *route = route_find("GET", "/v1/openapi.json", &call);
    REQUIRE(route && route_serve(route, &call));
    json_t *document = json_loads(buffer_text(&call.reply.body), JSON_REJECT_DUPLICATES, NULL);
    reply_free(&call.reply);
    REQUIRE(document);
    return document;
}

/* The integration tests walk the description, so this is what makes them walk the table. */
TEST(each_route_is_described_under_an_id_of_its_own)
{
    json_t *document = served_description(), *ids = json_object(), *item, *entry;
    const char *path, *method;
    json_object_foreach (json_object_get(document, "paths"), path, item)
        json_object_foreach (item, method, entry)
            json_object_set(ids, json_member_text(entry, "operationId", NULL), entry);
    size_t count = 0;
    for (size_t place = 0; route_next(&place);)
        count++;
    CHECK_INT(json_object_size(ids), count);
    json_decref(ids);
    json_decref(document);
}

TEST(no_route_hides_another)
{
    const struct operation *route;
    for (size_t place = 0; (route = route_next(&place));) {
        struct http_call call = {.reply = REPLY_EMPTY};
        const int head = (int)strcspn(route->path, "{");
        const char *tail = strchr(route->path, '}');
        struct buffer path = {0};
        buffer_printf(&path, "%.*s%s%s", head, route->path, tail ? "7" : "", tail ? tail + 1 : "");
        const struct operation *found = route_find(route->method, buffer_text(&path), &call);
        CHECK_TEXT(found ? found->name : "not found", route->name);
        buffer_free(&path);
    }
}

TEST(only_health_and_the_console_are_open_and_a_reader_may_only_get)
{
    const struct operation *route;
    for (size_t place = 0; (route = route_next(&place));) {
        CHECK_INT(route->permission == PERMISSION_OPEN,
                  strcmp(route->path, "/") == 0 || strcmp(route->path, "/healthz") == 0);
        CHECK_INT(route->permission == PERMISSION_FULL, strcmp(route->method, "GET") != 0);
    }
}

TEST(a_name_is_decoded_after_the_route_is_chosen)
{
    struct http_call call = {.reply = REPLY_EMPTY};
    const struct operation *route = route_find("GET", "/v1/displays/a%2Fjobs", &call);
    REQUIRE(route);
    CHECK_TEXT(route->path, "/v1/displays/{name}");
    CHECK_TEXT(call.name, "a/jobs");
    CU_ASSERT_PTR_NULL(route_find("GET", "/v1/assets/logo%00.png", &call));
    CHECK_INT(call.problem.status, PROBLEM_MALFORMED);
}
