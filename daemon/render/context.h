/* What every part of one render can see. */
#pragma once

#include "base/limits.h"
#include "base/problem.h"
#include "base/redraw_times.h"
#include "drivers/ink.h"

/* Bytes in memory. When they are a mapped file, a reader may drop the pages it has passed. */
struct input {
    const uint8_t *data;
    size_t size;
    bool mapped;
};

struct render_timings {
    double decode_ms, scale_ms, dither_ms;
};

struct render_context {
    const struct palette *palette;
    struct render_limits limits;
    bool simd; /* false forces the portable kernels */

    /*
     * An object: "name" (the display's), "node", "timezone", "language" ("de", "en-GB"), "now"
     * (seconds since 1970), "variables" {...}, "assets" [{"name", "kind", "family"}], and for a
     * dashboard "dashboard". Any may be missing. The process is already in that time zone.
     */
    const json_t *sign;
    /* By source name: as in sources/status_json.h. May be NULL. */
    const json_t *sources;

    /* As in worker/worker.h. `faults` is an array to add sentences to in a rehearsal, else NULL. */
    const json_t *awaited;
    json_t *faults;

    /* `kind` is "asset", "url" or "source". The bytes stay valid until the render ends. */
    bool (*read_resource)(struct render_context *context, const char *kind, const char *name,
                          struct input *out, struct problem *problem);
    void *owner;

    json_t *warnings;              /* an array to add sentences to */
    struct redraw_times redraw_at; /* a layout's, after "now" */
    bool is_blank; /* a layout came out white for want of data; the first warning says why */
    struct render_timings timings; /* each stage adds its time */
};
