/* Sending, previewing and following jobs. */
#include "operations/functions.h"

#include "display/operations.h"

bool check_job(const struct call *call, struct problem *problem)
{
    return op_check_job(call->sign, call->name, call->parameters, problem);
}

bool run_submit_job(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result,
                      op_submit(call->sign, call->name, call->body, call->parameters, problem));
}

bool run_preview_job(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_preview(call->sign, call->name, call->body, call->parameters,
                                         &result->png, problem));
}

bool run_refresh(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_refresh(call->sign, call->name, call->parameters, problem));
}

bool run_clear(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_clear(call->sign, call->name, call->parameters, problem));
}

bool run_list_jobs(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_list_jobs(call->sign, call->name, call->parameters, problem));
}

bool run_get_job(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_get_job(call->sign, call->id, problem));
}

bool run_cancel_job(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_cancel_job(call->sign, call->id, problem));
}

bool run_get_job_preview(const struct call *call, struct result *result, struct problem *problem)
{
    return op_get_job_preview(call->sign, call->id, &result->png, problem);
}
