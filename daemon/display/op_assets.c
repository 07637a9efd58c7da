/* Operations on stored pictures and fonts. */
#include "display/operations.h"

#include "base/json.h"
#include "display/library.h"
#include "library/assets.h"

static int64_t quota_of(struct sign *sign)
{
    const struct config *config = sign_config(sign);
    const int64_t quota = config->limits.asset_bytes;
    config_release(config);
    return quota;
}

json_t *op_list_assets(struct sign *sign, struct problem *problem)
{
    json_t *assets = library_list_assets(sign->library, problem);
    json_int_t used = 0;
    for (size_t i = 0; i < json_array_size(assets); i++)
        used += json_member_integer(json_array_get(assets, i), "size", 0);
    return assets ? json_pack("{s:o, s:I, s:I}", "assets", assets, "used_bytes", used,
                              "quota_bytes", (json_int_t)quota_of(sign))
                  : NULL;
}

json_t *op_get_asset(struct sign *sign, const char *name, struct spool *content,
                     struct problem *problem)
{
    return library_get_asset(sign->library, name, content, problem);
}

json_t *op_put_asset(struct sign *sign, const char *name, const struct spool *body, bool *created,
                     struct problem *problem)
{
    json_t *entry = library_put_asset(sign->library, name, body, created, problem);
    if (entry) {
        library_changed(sign, KIND_ASSET, name);
        events_announce_name(&sign->events, KIND_ASSET, name, false);
    }
    return entry;
}

bool op_delete_asset(struct sign *sign, const char *name, struct problem *problem)
{
    const bool ok = library_delete_asset(sign->library, name, problem);
    if (ok) {
        library_changed(sign, KIND_ASSET, name);
        events_announce_name(&sign->events, KIND_ASSET, name, true);
    }
    return ok;
}
