#include "mqtt/perform.h"

#include "base/json.h"
#include "base/spelling.h"
#include "display/operations.h"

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

static json_t *as_job(json_t *job)
{
    return job ? json_pack("{s:o}", "job", job) : NULL;
}

/* Of an operation's reply only the warnings are news: the state has a topic of its own. */
static json_t *as_done(json_t *reply, bool keep_warnings)
{
    json_t *done = reply ? json_pack("{s:O*}", "warnings",
                                     keep_warnings ? json_object_get(reply, "warnings") : NULL)
                         : NULL;
    json_decref(reply);
    return done;
}

static bool takes_no_parameters(const struct mqtt_request *request, struct problem *problem)
{
    const char *name = json_object_iter_key(json_object_iter(request->parameters));
    return !name || problem_set(problem, PROBLEM_MALFORMED,
                                "unknown parameter \"%.80s\"; only jobs take parameters", name);
}

static json_t *run_command(struct sign *sign, const char *display,
                           const struct mqtt_request *request, const char *word,
                           const json_t *parameters, struct problem *problem)
{
    enum { REFRESH, CLEAR, NEXT, CLEAN, PARK, UNPARK };
    static const char *const words[] = {"refresh", "clear",  "next", "clean",
                                        "park",    "unpark", NULL};
    const int command = text_choice(word, words);
    if (command < 0)
        spelling_unknown(problem, PROBLEM_MALFORMED, "command", word, words);
    if (command == REFRESH || command == CLEAR)
        return as_job(
            (command == REFRESH ? op_refresh : op_clear)(sign, display, parameters, problem));
    if (command < 0 || !takes_no_parameters(request, problem))
        return NULL;
    if (command == NEXT || command == CLEAN)
        return as_done((command == NEXT ? op_next : op_clean)(sign, display, problem), false);
    return as_done(op_park(sign, display, command == PARK, problem), false);
}

static json_t *act(struct sign *sign, const char *display, const struct mqtt_request *request,
                   json_t *parameters, struct problem *problem)
{
    if (request->kind == REQUEST_JOB)
        return as_job(op_submit(sign, display, &request->body, parameters, problem));
    struct buffer storage = {0};
    const char *text = read_text(request, &storage, problem);
    json_t *outcome = NULL;
    if (text && request->kind == REQUEST_MESSAGE) {
        json_object_set_new(parameters, "text", json_string(text));
        outcome = as_job(op_submit(sign, display, &SPOOL_EMPTY, parameters, problem));
    } else if (text && request->kind == REQUEST_COMMAND) {
        outcome = run_command(sign, display, request, text, parameters, problem);
    } else if (text && takes_no_parameters(request, problem)) {
        const bool unpins = !text[0] || strcmp(text, UNPINNED) == 0;
        outcome = as_done(op_pin(sign, display, unpins ? NULL : text, problem), false);
    }
    buffer_free(&storage);
    return outcome;
}

static json_t *store(struct sign *sign, const char *display, const struct mqtt_request *request,
                     struct problem *problem)
{
    const struct spool *body = &request->body;
    bool created;
    json_t *status = op_get_display(sign, display, problem);
    json_decref(status);
    if (!status || !takes_no_parameters(request, problem))
        return NULL;
    switch (request->kind) {
    case REQUEST_PLAYLIST:
        return op_put_playlist(sign, display, body, problem);
    case REQUEST_DASHBOARD:
        return op_put_dashboard(sign, request->name, body, &created, problem);
    case REQUEST_DATA:
        return op_put_dashboard_data(sign, request->name, body, problem);
    default:
        return op_put_asset(sign, request->name, body, &created, problem);
    }
}

json_t *mqtt_request_perform(struct sign *sign, const char *display,
                             const struct mqtt_request *request, const char *key,
                             struct problem *problem)
{
    if (!mqtt_request_is_action(request))
        return as_done(store(sign, display, request, problem), true);
    json_t *parameters = json_pack("{s:s}", "key", key), *outcome = NULL;
    if (json_object_update(parameters, request->parameters) == 0)
        outcome = act(sign, display, request, parameters, problem);
    else
        problem_no_memory(problem);
    json_decref(parameters);
    return outcome;
}
