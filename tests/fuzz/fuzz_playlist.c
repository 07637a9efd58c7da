/* Whatever parses is run through the policy, which must keep its rest. */
#include "base/calendar.h"
#include "base/json.h"
#include "schedule/forecast.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct moment now = {HOUR_MS, INT64_C(1806150000000), true};
    struct situation situation = {
        .rules = {.min_interval_ms = 3 * MINUTE_MS, .max_interval_ms = DAY_MS, .white = 1},
        .record = record_new(&now)};
    struct problem problem;
    struct planned plan[8];
    calendar_use_zone("Europe/Berlin");
    json_t *document = json_read_text(data, size, &problem);
    if (playlist_parse(document, &situation.playlist, &problem)) {
        const size_t count = forecast(&situation, NULL, &now, 2 * DAY_MS, plan, COUNT_OF(plan));
        for (size_t i = 1; i < count; i++)
            if (plan[i].at_boot - plan[i - 1].at_boot < situation.rules.min_interval_ms)
                abort();
    }
    playlist_free(&situation.playlist);
    json_decref(document);
    return 0;
}
