#include "tests/unit/unit.h"

#include "base/render_options.h"
#include "base/text.h"
#include "operations/operation.h"
#include "operations/schemas.h"

#include <stdlib.h>
#include <string.h>

/* Names the row that fails. */
#define CHECK_ROW(row, condition) CHECK_TEXT((condition) ? (row)->name : #condition, (row)->name)

static bool same(const char *a, const char *b)
{
    return a && b && strcmp(a, b) == 0;
}

static bool takes(unsigned groups, const char *parameter)
{
    const char *names[PARAMETER_NAMES_MAX];
    parameter_names(groups, names);
    return text_choice(parameter, names) >= 0;
}

TEST(each_row_is_whole_and_found_by_its_name)
{
    for (const struct operation *row = operations; row < operations + operation_count; row++) {
        CHECK_ROW(row, operation_find(row->name) == row);
        CHECK_ROW(row, row->run && row->summary);
        CHECK_ROW(row, !row->method == !row->path && !row->tag == !row->path);
    }
    CU_ASSERT_PTR_NULL(operation_find("nex"));
}

TEST(only_commands_share_a_topic)
{
    for (const struct operation *row = operations; row < operations + operation_count; row++) {
        for (const struct operation *other = operations; other < row; other++)
            CHECK_ROW(row, !same(row->topic, other->topic) || same(row->topic, COMMAND_TOPIC));
    }
}

TEST(a_payload_has_one_meaning)
{
    for (const struct operation *row = operations; row < operations + operation_count; row++) {
        const int meanings =
            (row->input != INPUT_NONE) + (row->argument != NULL) + same(row->topic, COMMAND_TOPIC);
        CHECK_ROW(row, !row->topic || meanings == 1);
        CHECK_ROW(row, !row->argument || takes(row->parameters, row->argument));
        CHECK_ROW(row, !row->opposite || operation_find(row->opposite));
        struct problem problem;
        CHECK_ROW(row,
                  !row->blank || (row->opposite && !text_check_name(row->blank, "", &problem)));
    }
}

TEST(whatever_queues_a_job_takes_a_key_and_can_be_waited_for)
{
    for (const struct operation *row = operations; row < operations + operation_count; row++) {
        CHECK_ROW(row, row->answer.kind != ANSWER_QUEUED ||
                           (takes(row->parameters, "key") && takes(row->parameters, "wait")));
    }
}

TEST(no_row_has_two_parameters_of_one_name)
{
    for (const struct operation *row = operations; row < operations + operation_count; row++) {
        const char *names[PARAMETER_NAMES_MAX];
        parameter_names(row->parameters, names);
        for (int i = 0; names[i]; i++)
            CHECK_ROW(row, text_choice(names[i], names) == i);
    }
}

static bool has_schema(const json_t *schemas, const char *name)
{
    json_t *schema = name ? schema_named(schemas, name) : NULL;
    json_decref(schema);
    return schema != NULL;
}

TEST(each_schema_that_a_route_needs_exists)
{
    json_t *schemas = schemas_load();
    REQUIRE(schemas);
    for (const struct operation *row = operations; row < operations + operation_count; row++) {
        const enum answer_kind kind = row->answer.kind;
        const bool needs_one = kind == ANSWER_DOCUMENT || kind == ANSWER_STORED ||
                               kind == ANSWER_JOB || kind == ANSWER_PREVIEW;
        CHECK_ROW(row, !row->path || !needs_one || has_schema(schemas, row->answer.schema));
        CHECK_ROW(row, (row->input == INPUT_DOCUMENT) == has_schema(schemas, row->input_schema));
    }
    json_decref(schemas);
}

TEST(the_render_options_are_parameters_and_the_renderer_takes_their_described_values)
{
    for (const char *const *name = render_option_names; *name; name++)
        CHECK_TEXT(takes(PARAMETERS_CONTENT, *name) ? *name : "missing", *name);

    struct render_options options = render_options_default();
    struct problem problem;
    for (const struct parameter *each = NULL; (each = parameter_next(PARAMETERS_CONTENT, each));) {
        if (text_choice(each->name, render_option_names) < 0)
            continue;
        const char *const values[] = {each->least, each->most, each->fallback};
        for (size_t i = 0; i < COUNT_OF(values); i++)
            CHECK_ROW(each,
                      !values[i] || render_options_set(&options, each->name, values[i], &problem));
        for (const char *const *choice = each->choices; choice && *choice; choice++)
            CHECK_ROW(each, render_options_set(&options, each->name, *choice, &problem));
    }
}

TEST(only_a_render_that_fetches_moves_to_the_networks_lane)
{
    json_t *url = json_pack("{s:s}", "url", "x"), *dashboard = json_pack("{s:s}", "dashboard", "x");
    const struct operation *submit = operation_find("submit_job");
    CHECK_INT(operation_lane(submit, NULL), LANE_RENDER);
    CHECK_INT(operation_lane(submit, url), LANE_FETCH);
    CHECK_INT(operation_lane(submit, dashboard), LANE_RENDER);
    CHECK_INT(operation_lane(operation_find("pin"), dashboard), LANE_DISK);
    json_decref(url);
    json_decref(dashboard);
}

TEST(a_short_schema_is_written_out)
{
    json_t *schemas = schemas_load(), *health = schema_named(schemas, "Health");
    char *text = json_dumps(health, JSON_COMPACT | JSON_SORT_KEYS);
    CHECK_CONTAINS(text, "\"needs_token\":{\"const\":true,\"description\":\"Present on a sign");
    CHECK_CONTAINS(text, "\"required\":[\"status\"],\"type\":\"object\"}");
    free(text);

    text = json_dumps(json_object_get(json_object_get(schemas, "shared"), "Job"),
                      JSON_COMPACT | JSON_SORT_KEYS);
    CHECK_CONTAINS(text, "\"at\":{\"format\":\"date-time\",\"type\":[\"string\",\"null\"]}");
    CHECK_CONTAINS(text, "\"warnings\":{\"$ref\":\"#/components/schemas/Warnings\"}");
    free(text);
    json_decref(health);
    json_decref(schemas);
}
