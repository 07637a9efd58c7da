/* The daemon itself. */
#include "operations/functions.h"

#include "drivers/model.h"
#include "operations/sign.h"

bool run_get_health(const struct call *call, struct result *result, struct problem *problem)
{
    if (!sign_is_alive(call->sign))
        return problem_set(problem, PROBLEM_UNAVAILABLE,
                           "a display's thread is stuck; restart epaperd");
    const struct config *config = sign_config(call->sign);
    const bool needs_token = config->server.token != NULL;
    config_release(config);
    return result_set(result, json_pack("{s:s, s:o*}", "status", "ok", "needs_token",
                                        needs_token ? json_true() : NULL));
}

bool run_list_models(const struct call *call, struct result *result, struct problem *problem)
{
    (void)call;
    (void)problem;
    return result_set(result, models_to_json());
}
