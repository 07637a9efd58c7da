/* A display's status and pictures, and its commands. */
#include "operations/functions.h"

#include "display/operations.h"

bool run_list_displays(const struct call *call, struct result *result, struct problem *problem)
{
    (void)problem;
    return result_set(result, op_list_displays(call->sign));
}

bool run_get_display(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_get_display(call->sign, call->name, problem));
}

bool run_get_screen(const struct call *call, struct result *result, struct problem *problem)
{
    return op_get_screen(call->sign, call->name, &result->png, problem);
}

bool run_get_glass(const struct call *call, struct result *result, struct problem *problem)
{
    return op_get_glass(call->sign, call->name, &result->png, problem);
}

bool run_get_timeline(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_get_timeline(call->sign, call->name, problem));
}

bool run_next(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_next(call->sign, call->name, problem));
}

bool run_clean(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_clean(call->sign, call->name, problem));
}

bool run_park(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_park(call->sign, call->name, true, problem));
}

bool run_unpark(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_park(call->sign, call->name, false, problem));
}
