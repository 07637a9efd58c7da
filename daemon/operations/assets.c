/* Stored pictures, fonts, sheets and calendars. */
#include "operations/functions.h"

#include "base/json.h"
#include "library/assets.h"
#include "operations/sign_parts.h"
#include "store/documents.h"

#include <string.h>

bool run_list_assets(const struct call *call, struct result *result, struct problem *problem)
{
    json_t *assets = library_list_assets(call->sign->library, problem);
    json_int_t used = 0;
    for (size_t i = 0; i < json_array_size(assets); i++)
        used += json_member_integer(json_array_get(assets, i), "size", 0);
    const struct config *config = sign_config(call->sign);
    const json_int_t quota = config->limits.asset_bytes;
    config_release(config);
    return result_set(result, json_pack("{s:o, s:I, s:I}", "assets", assets, "used_bytes", used,
                                        "quota_bytes", quota));
}

bool run_get_asset(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, library_get_asset(call->sign->library, call->name, &result->file,
                                                result->tag, problem)) &&
           (!call->may_only_read ||
            strcmp(json_member_text(result->document, "kind", ""), "calendar") != 0 ||
            problem_set(problem, PROBLEM_FORBIDDEN,
                        "a calendar may have private events, so its file needs the full token"));
}

static bool make_known(const struct call *call, bool deleted)
{
    displays_notice(call->sign->displays, KIND_ASSET, call->name);
    sign_announce(call->sign, EVENT_ASSET, call->name, deleted);
    return true;
}

bool run_put_asset(const struct call *call, struct result *result, struct problem *problem)
{
    return result_set(result, library_put_asset(call->sign->library, call->name, call->body,
                                                &call->precondition, result->tag, &result->created,
                                                problem)) &&
           make_known(call, false);
}

bool run_delete_asset(const struct call *call, struct result *result, struct problem *problem)
{
    (void)result;
    return library_delete_asset(call->sign->library, call->name, &call->precondition, problem) &&
           make_known(call, true);
}
