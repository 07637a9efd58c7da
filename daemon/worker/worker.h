/*
 * The daemon's side of epaper-render: a sandboxed child, started on demand, reused while work
 * flows and gone when idle. Calls block, take turns as turn.h says, and are safe from any thread.
 * A child that crashes, hangs or balloons fails the one call.
 */
#pragma once

#include "base/frame.h"
#include "base/limits.h"
#include "base/redraw_times.h"
#include "base/spool.h"
#include "base/warnings.h"

struct worker;

/*
 * Supplies what a layout refers to, on the caller's thread. `kind` is "asset", "url" or "source"
 * (an image source). Only for a URL may it be slow: for the others, every caller waits, and it must
 * not call the worker.
 */
typedef bool resource_reader(void *context, const char *kind, const char *name, struct spool *out,
                             struct problem *problem);

struct worker_render {
    const struct spool *input; /* a picture, a data URI or a layout, known by content */
    int width, height;         /* as the viewer sees the display */
    const struct palette *palette;
    const json_t *options; /* render options by name, or NULL */
    const json_t *data;    /* laid over a layout's own data, member by member; or NULL */
    const json_t *sign;    /* see render_context in render/context.h; or NULL */
    const json_t *sources; /* likewise */
    resource_reader *read_resource;
    void *context;
    bool background; /* a playlist asks, so people's calls go first */
    int64_t most_ms; /* or 0. Running into it, before the configured limit, is a 408 */

    /*
     * A rehearsal lists a layout's faults, and passes over all that depends on what is not known:
     * $now, $sources and resources that are supplied empty. With `awaited`, neither are members of
     * the data that are missing, or that this object names. Its frame is of no use.
     */
    bool rehearses;
    const json_t *awaited;
};

struct worker_parse {
    const json_t *source; /* its type and options */
    const json_t *sign;
    const char *content_type;
    const struct spool *input;
    bool background;
};

struct worker_result {
    struct frame frame; /* of the size asked for, every index within the palette */
    struct warnings warnings;
    struct warnings faults;        /* only of a rehearsal, whose caller frees them too */
    struct redraw_times redraw_at; /* after the sign's "now" */
    bool is_blank;                 /* white for want of data; the first warning says why */
    char format[16];               /* "jpeg", "png", "layout"... */
};

/* What is amiss in a source that could be read. */
struct source_remarks {
    char warning[512]; /* empty when all is well */
    bool cut;          /* a limit left some of its data out */
};

/* Starts nothing yet. */
struct worker *worker_new(const struct render_limits *limits);
void worker_set_limits(struct worker *worker, const struct render_limits *limits);
/* Fails the calls under way, and all later ones, with a 503. */
void worker_stop(struct worker *worker);
void worker_free(struct worker *worker);

/* On success the caller frees result->frame and result->warnings. */
bool worker_render(struct worker *worker, const struct worker_render *request,
                   struct worker_result *result, struct problem *problem);
/* A new {"kind": "picture" or "font", "format", "media_type"} with "width", "height" or "family".
 */
json_t *worker_inspect_asset(struct worker *worker, const struct spool *input,
                             struct problem *problem);
/* Checks a layout without its data. A new {"assets": [the names it uses literally]}. */
json_t *worker_check_layout(struct worker *worker, const struct spool *input,
                            struct problem *problem);
/* A new JSON Schema of layouts. */
json_t *worker_layout_schema(struct worker *worker, struct problem *problem);
/* The value of a fetched source, as source_parser in render/sources/parser.h gives it. */
json_t *worker_parse_source(struct worker *worker, const struct worker_parse *request,
                            struct source_remarks *remarks, struct problem *problem);
