/* Dashboards, their data, and the templates that they are made from. */
#include "operations/functions.h"

#include "display/operations.h"

bool run_list_templates(const struct call *call, struct result *result, struct problem *problem)
{
    (void)problem;
    return result_set(result, op_list_templates(call->sign));
}

bool run_get_layout_schema(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_get_layout_schema(call->sign, problem));
}

bool run_list_dashboards(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_list_dashboards(call->sign, problem));
}

bool run_get_dashboard(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_get_dashboard(call->sign, call->name, problem));
}

bool run_put_dashboard(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(
        result, op_put_dashboard(call->sign, call->name, call->body, &result->created, problem));
}

bool run_delete_dashboard(const struct call *call, struct result *result, struct problem *problem)
{
    (void)result;
    return op_delete_dashboard(call->sign, call->name, problem);
}

bool run_get_dashboard_data(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_get_dashboard_data(call->sign, call->name, problem));
}

bool run_put_dashboard_data(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, op_put_dashboard_data(call->sign, call->name, call->body, problem));
}
