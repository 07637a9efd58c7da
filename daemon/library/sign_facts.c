#include "library/sign_facts.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "library/assets.h"

json_t *library_describe_sign(struct library *library, const struct config *config,
                              const struct display_config *settings, const char *dashboard)
{
    char zone[128];
    calendar_zone_name(zone, sizeof zone);
    return json_pack("{s:s, s:s*, s:o, s:s*, s:I, s:o*, s:o*, s:s*}", "name", settings->name,
                     "node", config->mqtt.node, "timezone", json_text_or_null(zone), "language",
                     config->server.language, "now", (json_int_t)(clock_wall_ms() / SECOND_MS),
                     "variables", json_deep_copy(settings->variables), "assets",
                     library_list_assets(library, &(struct problem){0}), "dashboard", dashboard);
}
