#include "mqtt/perform.h"

#include "mqtt/topics.h"

#include <string.h>

#define LONGEST_TEXT 16384

/* The payload as trimmed text, inside `text`; NULL on failure. */
static const char *read_text(const struct mqtt_request *request, struct buffer *text,
                             struct problem *problem)
{
    struct buffer bytes = {0};
    const bool ok = (request->body.size <= LONGEST_TEXT ||
                     problem_set(problem, PROBLEM_TOO_LARGE, "this topic takes a short text")) &&
                    spool_read(&request->body, &bytes, problem) &&
                    text_decode(bytes.data, bytes.size, NULL, text, problem);
    buffer_free(&bytes);
    return ok ? text_trim((char *)text->data) : NULL;
}

static bool takes_no_parameters(const struct mqtt_request *request, struct problem *problem)
{
    const char *name = json_object_iter_key(json_object_iter(request->parameters));
    return !name || problem_set(problem, PROBLEM_MALFORMED,
                                "unknown parameter \"%.80s\"; only jobs take parameters", name);
}

/* The operation that the payload's text means; NULL on failure. */
static const struct operation *choose(const struct operation *operation, const char *text,
                                      struct problem *problem)
{
    if (topic_is_command(operation))
        return topic_find_command(text, problem);
    const bool is_blank = !text[0] || (operation->blank && strcmp(text, operation->blank) == 0);
    return operation->opposite && is_blank ? operation_find(operation->opposite) : operation;
}

/* A new object; NULL on failure. */
static json_t *gather_parameters(const struct operation *operation,
                                 const struct mqtt_request *request, const char *key,
                                 const char *text, struct problem *problem)
{
    const bool queues = operation->answer.kind == ANSWER_QUEUED;
    if (!queues && !takes_no_parameters(request, problem))
        return NULL;
    json_t *parameters = json_pack("{s:s*}", "key", queues ? key : NULL);
    if (json_object_update(parameters, request->parameters) == 0 &&
        (!operation->argument ||
         json_object_set_new(parameters, operation->argument, json_string(text)) == 0))
        return parameters;
    json_decref(parameters);
    problem_no_memory(problem);
    return NULL;
}

/* Only a job and warnings are news. A display's status, with its own, has a topic to itself. */
static json_t *news_of(enum answer_kind kind, json_t *document)
{
    if (kind == ANSWER_QUEUED || kind == ANSWER_JOB)
        return json_pack("{s:O}", "job", document);
    return json_pack("{s:O*}", "warnings",
                     kind == ANSWER_STATUS ? NULL : json_object_get(document, "warnings"));
}

/* `text` is the payload of an operation that takes no body. */
static json_t *run(const struct operation *operation, struct sign *sign, const char *display,
                   const struct mqtt_request *request, const char *key, const char *text,
                   struct problem *problem)
{
    json_t *parameters = gather_parameters(operation, request, key, text, problem);
    if (!parameters)
        return NULL;
    const struct call call = {.sign = sign,
                              .name =
                                  strchr(request->operation->topic, '+') ? request->name : display,
                              .parameters = parameters,
                              .body = text ? &SPOOL_EMPTY : &request->body};
    struct result result;
    json_t *news = operation_run(operation, &call, &result, problem)
                       ? news_of(operation->answer.kind, result.document)
                       : NULL;
    result_free(&result);
    json_decref(parameters);
    return news;
}

/* A topic names a display even when its operation does not look at one. */
static bool check_display(struct sign *sign, const char *display, struct problem *problem)
{
    json_t *status =
        operation_ask("get_display", &(struct call){.sign = sign, .name = display}, problem);
    const bool exists = status != NULL;
    json_decref(status);
    return exists;
}

json_t *mqtt_request_perform(struct sign *sign, const char *display,
                             const struct mqtt_request *request, const char *key,
                             struct problem *problem)
{
    if (!mqtt_request_is_action(request) && !check_display(sign, display, problem))
        return NULL;
    if (request->operation->input != INPUT_NONE && !mqtt_request_withdraws(request))
        return run(request->operation, sign, display, request, key, NULL, problem);
    struct buffer storage = {0};
    const char *text = read_text(request, &storage, problem);
    const struct operation *chosen = text ? choose(request->operation, text, problem) : NULL;
    json_t *news = chosen ? run(chosen, sign, display, request, key, text, problem) : NULL;
    buffer_free(&storage);
    return news;
}
