/* What a display will do if nothing new arrives, and the words for it. */
#pragma once

#include "display/state.h"
#include "schedule/forecast.h"

#define OUTLOOK_STEPS 24

/* The next few steps. */
struct outlook {
    struct planned steps[OUTLOOK_STEPS];
    size_t count;
};

void outlook_make(struct outlook *outlook, const struct display_state *state,
                  const struct moment *now);
/* The first step that draws, or NULL. */
const struct planned *outlook_next(const struct outlook *outlook);
/* When a waiting job should start, or 0 if never. */
int64_t outlook_job_wall(const struct outlook *outlook, const struct display_state *state,
                         int64_t id);
/* Why a planned refresh happens, as the start of a sentence. */
void outlook_explain(const struct situation *situation, const struct planned *step, char *text,
                     size_t capacity);

/* A refresh within the next 24 hours. All of it is borrowed. */
struct timeline_step {
    int64_t at_wall;
    enum cause cause;
    const char *reason;
    int64_t job;                      /* or 0 */
    const struct playlist_item *item; /* or NULL */
};
typedef void timeline_visitor(void *context, const struct timeline_step *step);
/* Soonest first. False when memory ran out. */
bool outlook_visit_timeline(const struct display_state *state, timeline_visitor *visit,
                            void *context);
