#include "base/clock.h"
#include "config/sections.h"
#include "config/values.h"

#define FIELD(name) offsetof(struct limits_config, name)
#define KIB INT64_C(1024)
#define MIB (1024 * KIB)
#define GIB (1024 * MIB)

static bool read_megapixels(struct loader *loader, const struct key *key, const char *value,
                            void *field)
{
    (void)key;
    double millions;
    if (!text_to_number(value, &millions) || millions < 0.001 || millions > 2000)
        return value_refuse(loader, value, "a number of megapixels from 0.001 to 2000");
    *(int64_t *)field = (int64_t)(millions * 1e6 + 0.5);
    return true;
}

/* The rows without a default take theirs from render_limits_default. */
const struct key limits_keys[] = {
    {"body_size", read_size, FIELD(render.body_bytes), NULL, KIB, GIB},
    {"megapixels", read_megapixels, FIELD(render.pixels), NULL, 0, 0},
    {"layout_size", read_size, FIELD(render.layout_bytes), NULL, 128, 64 * MIB},
    {"layout_depth", read_count, FIELD(render.layout_depth), NULL, 1, 256},
    {"layout_elements", read_count, FIELD(render.layout_elements), NULL, 1, 1000000},
    {"render_time", read_duration, FIELD(render.time_ms), NULL, 10, HOUR_MS},
    {"render_memory", read_size, FIELD(render.memory_bytes), NULL, 16 * MIB, 64 * GIB},
    {"waiting_jobs", read_count, FIELD(waiting_jobs), "1000", 1, 100000},
    {"history_jobs", read_count, FIELD(history_jobs), "2000", 1, 100000},
    {"history_frames", read_count, FIELD(history_frames), "50", 0, 100000},
    {"asset_storage", read_size, FIELD(asset_bytes), "256MiB", KIB, 1024 * GIB},
    {"source_storage", read_size, FIELD(kept_source_bytes), "256MiB", KIB, 1024 * GIB},
    {"connections", read_count, FIELD(connections), "512", 1, 10000},
    {"uploads", read_count, FIELD(uploads), "16", 1, 1000},
    {"upload_time", read_duration, FIELD(upload_time_ms), "5min", 100, DAY_MS},
    {0},
};

bool section_read_limits(struct loader *loader, const struct ini_section *section,
                         struct limits_config *limits)
{
    limits->render = render_limits_default();
    return keys_read_section(loader, limits_keys, section, limits);
}
