/* A display's playlist, and the dashboard that may stand in for it. */
#include "operations/functions.h"

#include "base/json.h"
#include "display/operations.h"

bool run_pin(const struct call *call, struct result *result, struct problem *problem)
{
    const char *dashboard = json_member_text(call->parameters, "dashboard", "");
    if (!dashboard[0])
        return problem_set(problem, PROBLEM_MALFORMED,
                           "say which dashboard to pin, as in ?dashboard=NAME");
    return result_set(result, op_pin(call->sign, call->name, dashboard, problem));
}

bool run_unpin(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_pin(call->sign, call->name, NULL, problem));
}

bool run_get_playlist(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_get_playlist(call->sign, call->name, problem));
}

bool run_put_playlist(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_put_playlist(call->sign, call->name, call->body, problem));
}

bool run_delete_playlist(const struct call *call, struct result *result, struct problem *problem)
{
    (void)result;
    return op_delete_playlist(call->sign, call->name, problem);
}
