#include "library/source_data.h"

#include "library/layout_root.h"
#include "library/shelf.h"

void library_prune_dashboard(struct library *library, const char *name, const json_t *layout)
{
    const struct source_set *set;
    if (!source_set_parse(dashboard_sources(layout), &set, &(struct problem){0}))
        return;
    sources_prune_dashboard(library->sources, name, set);
    source_set_release(set);
}

static bool find_set(void *library, const char *name, const struct source_set **set)
{
    struct problem problem;
    json_t *layout = shelf_read(library, KIND_DASHBOARD, name, &problem);
    const bool known = layout ? source_set_parse(dashboard_sources(layout), set, &problem)
                              : problem.status == PROBLEM_NOT_FOUND;
    json_decref(layout);
    return known;
}

void library_prune_all(struct library *library)
{
    sources_prune_all(library->sources, find_set, library);
    sources_scrub_all(library->sources, find_set, library);
}
