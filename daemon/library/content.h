/* Something to show, with all that the library knows of it, ready to be composed. */
#pragma once

#include "library/library.h"

struct content {
    struct spool file; /* a picture, or a layout with its template expanded */
    bool file_is_borrowed;
    bool is_layout;
    char dashboard[NAME_MAX_LENGTH + 1]; /* empty unless it is a named one */
    json_t *data;                        /* pushed to that dashboard, or NULL */
    const struct source_set *sources;
};
#define CONTENT_EMPTY ((struct content){.file = {.fd = -1}})

/* Each fills an empty content, which content_free releases, after a failure too. */

/* A picture, a layout or {"template", "settings"}. The file must outlive the content. */
bool content_of_file(struct library *library, const struct spool *file, struct content *content,
                     struct problem *problem);
/* A layout that needs no checking. */
bool content_of_layout(const json_t *layout, struct content *content, struct problem *problem);
bool content_of_dashboard(struct library *library, const char *name, struct content *content,
                          struct problem *problem);
bool content_of_asset(struct library *library, const char *name, struct content *content,
                      struct problem *problem);
void content_free(struct content *content);
