#include "sources/status_json.h"

#include "base/json.h"

static json_t *status_to_json(const struct source_status *status)
{
    return json_pack("{s:b, s:o, s:o, s:o, s:o, s:b}", "stale", status->stale, "age",
                     status->age_seconds >= 0 ? json_integer(status->age_seconds) : json_null(),
                     "fetched_at", json_time_or_null(status->fetched_wall_ms), "error",
                     json_text_or_null(status->error), "warning",
                     json_text_or_null(status->warning), "cut", status->cut);
}

json_t *source_statuses_to_json(const struct source_statuses *statuses)
{
    json_t *object = json_object();
    for (size_t i = 0; i < statuses->count; i++)
        json_object_set_new(object, statuses->items[i].name, status_to_json(&statuses->items[i]));
    return object;
}
