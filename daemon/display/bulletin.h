/* A display's status as it was last published. It is read with no lock that waits for the disk. */
#pragma once

#include "display/diagnosis.h"
#include "display/status.h"

#define OVERRIDE_WARNING                                                                           \
    "override_panel_limits is set, so the panel's refresh limits are not enforced"

/* Start from {0}. */
struct bulletin {
    struct status_facts facts;
    struct status_counts counts;
    struct warnings warnings;
    struct troubles troubles;
    int64_t next_boot;   /* NEVER for none */
    const char *delay;   /* what that waits for, to be followed by the time left; or NULL */
    int64_t reread_boot; /* when the temperature counts as old */
    char dashboard[NAME_MAX_LENGTH + 1];
    const struct source_set *sources;
    unsigned source_news;
};

void bulletin_make(struct bulletin *bulletin, const struct display_parts *parts,
                   const struct moment *now);
void bulletin_free(struct bulletin *bulletin);
/* Whether the fronts should hear of it. */
bool bulletin_is_news(const struct bulletin *bulletin, const struct bulletin *before);
/* The status that it amounts to now. Waits for neither the disk nor the network. */
void bulletin_read(const struct bulletin *bulletin, struct sources *sources,
                   const struct store *store, struct display_status *status);
