/* Whatever parses must tick, and forwards. */
#include "base/calendar.h"
#include "schedule/cadence.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Just before summer time starts, just before it ends, and the start of time. */
    static const int64_t starts[] = {INT64_C(1806195000000), INT64_C(1792887000000), 0};
    calendar_use_zone("Europe/Berlin");
    char *text = strndup((const char *)data, size);
    struct cadence cadence;
    struct problem problem;
    if (cadence_parse(text, &cadence, &problem)) {
        int64_t wall = starts[size % 3];
        for (int i = 0; i < 3; i++) {
            const int64_t next = cadence_next(&cadence, wall);
            if (next <= wall)
                abort();
            wall = next;
        }
        if (cadence_shortest_gap(&cadence) <= 0)
            abort();
    }
    free(text);
    return 0;
}
