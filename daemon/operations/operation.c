#include "operations/operation.h"

#include "operations/conceal.h"
#include "operations/sign_parts.h"

#include <string.h>

const struct operation *operation_find(const char *name)
{
    for (const struct operation *each = operations; each < operations + operation_count; each++)
        if (strcmp(each->name, name) == 0)
            return each;
    return NULL;
}

enum lane operation_lane(const struct operation *operation, const json_t *parameters)
{
    if (operation->lane != LANE_RENDER)
        return operation->lane;
    for (const struct parameter *each = NULL; (each = parameter_next(operation->parameters, each));)
        if (each->fetches && json_object_get(parameters, each->name))
            return LANE_FETCH;
    return LANE_RENDER;
}

static bool conceal_result(struct result *result)
{
    json_t *whole = result->document;
    result->document = whole ? conceal(whole) : NULL;
    const bool ok = !whole || result->document;
    json_decref(whole);
    return ok;
}

bool operation_run(const struct operation *operation, const struct call *call,
                   struct result *result, struct problem *problem)
{
    *result = RESULT_EMPTY;
    *problem = (struct problem){0};
    const bool ok = operation->run(call, result, problem);
    if (operation->permission == PERMISSION_FULL)
        displays_review_store(call->sign->displays);
    if (ok && (!call->may_only_read || conceal_result(result)))
        return true;
    result_free(result);
    return problem->status ? false : problem_no_memory(problem);
}

json_t *operation_ask(const char *name, const struct call *call, struct problem *problem)
{
    const struct operation *operation = operation_find(name);
    struct result result;
    if (!operation || !operation_run(operation, call, &result, problem))
        return NULL;
    json_t *document = json_incref(result.document);
    result_free(&result);
    return document;
}

json_t *operation_read(const char *name, const struct call *call)
{
    return operation_ask(name, call, &(struct problem){0});
}
