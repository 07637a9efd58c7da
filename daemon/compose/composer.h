/* From content to a frame: gathers its sources, and has the worker draw it. Thread-safe; blocks. */
#pragma once

#include "base/clock.h"
#include "base/redraw_times.h"
#include "base/warnings.h"
#include "compose/statistics.h"
#include "library/content.h"
#include "store/frames.h"

struct composer;

/* The display that something is drawn for, held so that composing needs no lock. */
struct target {
    const struct config *config;
    const struct display_config *settings;
    int64_t reuse_ms; /* data fetched this recently will do; a failing source keeps its retries */
    bool background;  /* for a playlist: it gives way to people, and must not be blank */
};

/* An editor asks for a preview at every keystroke. */
#define PREVIEW_REUSE_MS (30 * SECOND_MS)

/* Start from {0}. Release with rendering_free, after a failure too. */
struct rendering {
    struct kept_frame frame;
    char format[16];
    struct warnings warnings;
    struct redraw_times redraw_at; /* after the $now that it was drawn with */
    json_t *data;                  /* what a layout was given, or NULL */
    struct source_statuses sources;
};

/* NULL when memory ran out. */
struct composer *composer_new(struct library *library, struct worker *worker,
                              struct sources *sources);
/* Ends the fetches and the renders under way, and fails later ones with a 503. */
void composer_stop(struct composer *composer);
void composer_free(struct composer *composer);
struct render_statistics composer_statistics(struct composer *composer);

/* `options` are render options by name, or NULL. */
bool compose_content(struct composer *composer, const struct target *target,
                     const struct content *content, const json_t *options,
                     struct rendering *rendering, struct problem *problem);
/* Fills in only what a layout would be given: the data and the sources. */
bool compose_gather(struct composer *composer, const struct target *target,
                    const struct content *content, struct rendering *rendering,
                    struct problem *problem);

/* Retains the configuration. */
struct target target_new(const struct config *config, const struct display_config *settings);
void target_free(struct target *target);
/* Its own warnings, and its sources' trouble. */
void rendering_add_warnings(const struct rendering *rendering, struct warnings *warnings);
void rendering_free(struct rendering *rendering);
