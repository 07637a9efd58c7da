/* Has the worker render an input for a display, supplying its data, assets and sources. */
#pragma once

#include "base/spool.h"
#include "config/viewer.h"
#include "store/frames.h"
#include "store/jobs.h"

struct sign;

/* A display's settings, held so that rendering needs no lock. */
struct canvas {
    struct sign *sign;
    const struct config *config;
    const struct display_config *settings;
    bool preview; /* source data fetched moments ago will do */
};

/* Start from {0}. Release with rendering_free, after a failure too. */
struct rendering {
    struct kept_frame frame;
    char format[16];
    json_t *warnings;
    json_t *definitions;    /* of the layout's sources, or NULL */
    json_t *data, *sources; /* what it was given, and the status of each source; or NULL */
};

struct canvas canvas_new(struct sign *sign, const struct config *config,
                         const struct display_config *settings);
void canvas_free(struct canvas *canvas);

/* A picture or a layout. */
bool render_input(const struct canvas *canvas, const struct spool *input, const json_t *options,
                  struct rendering *rendering, struct problem *problem);
/* `name` is that of a stored dashboard, or NULL. */
bool render_layout(const struct canvas *canvas, const char *name, const json_t *layout,
                   const json_t *options, struct rendering *rendering, struct problem *problem);
bool render_dashboard(const struct canvas *canvas, const char *name, const json_t *options,
                      struct rendering *rendering, struct problem *problem);
bool render_asset(const struct canvas *canvas, const char *name, const json_t *options,
                  struct rendering *rendering, struct problem *problem);
/* Fills in only what a layout would be given: definitions, data and sources. */
bool rendering_gather(const struct canvas *canvas, const char *name, const json_t *layout,
                      struct rendering *rendering, struct problem *problem);
/* Keeps a shown dashboard's source data for after a restart. */
void rendering_persist_sources(struct sign *sign, const char *name,
                               const struct rendering *rendering);
void rendering_free(struct rendering *rendering);
