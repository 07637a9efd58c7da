/* Stored pictures and fonts. */
#include "operations/functions.h"

#include "display/operations.h"

bool run_list_assets(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_list_assets(call->sign, problem));
}

bool run_get_asset(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_get_asset(call->sign, call->name, &result->file, problem));
}

bool run_put_asset(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result,
                      op_put_asset(call->sign, call->name, call->body, &result->created, problem));
}

bool run_delete_asset(const struct call *call, struct result *result, struct problem *problem)
{
    (void)result;
    return op_delete_asset(call->sign, call->name, problem);
}
