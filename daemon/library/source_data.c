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

/* Asked of each dashboard that has kept data. */
static bool prune_if_there(void *library, const char *name)
{
    struct problem problem;
    json_t *layout = shelf_read(library, KIND_DASHBOARD, name, &problem);
    if (!layout)
        return problem.status != PROBLEM_NOT_FOUND;
    library_prune_dashboard(library, name, layout);
    json_decref(layout);
    return true;
}

void library_prune_all(struct library *library)
{
    sources_prune_orphans(library->sources, prune_if_there, library);
}
