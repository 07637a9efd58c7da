#include "library/declared_check.h"

#include "library/rehearsal.h"
#include "library/shelf.h"
#include "store/store.h"

#include <string.h>

static bool rehearse_one(struct library *library, const char *name, struct warnings *warnings,
                         struct problem *problem)
{
    const char *folder = library->config->server.dashboards_dir;
    struct verdict verdict = {0};
    json_t *layout = shelf_read(library, KIND_DASHBOARD, name, problem);
    const struct rehearsal rehearsal = {.name = name, .layout = layout, .patient = true};
    const bool ok = layout && library_rehearse(library, &rehearsal, &verdict, problem) &&
                    verdict_accepts(&verdict, problem);
    for (const char *each = NULL; (each = warnings_next(&verdict.warnings, each));)
        warnings_add(warnings, "%s/%s.json: %s", folder, name, each);
    verdict_free(&verdict);
    json_decref(layout);
    return ok || problem_prefix(problem, "%s/%s.json", folder, name);
}

/* Takes over `declared`. */
static bool rehearse_all(const struct config *config, struct store *store, struct worker *worker,
                         struct declared *declared, struct warnings *warnings,
                         struct problem *problem)
{
    struct sources *sources = sources_new(config, NULL, NULL);
    struct library *library = sources ? library_new(config, store, worker, sources) : NULL;
    if (!library) {
        declared_free(declared);
        sources_free(sources);
        return problem_no_memory(problem);
    }
    library_adopt(library, config, declared);
    bool ok = true;
    for (const struct declared *each = declared; ok && each; each = each->next)
        ok = strcmp(each->kind, KIND_DASHBOARD) != 0 ||
             rehearse_one(library, each->name, warnings, problem);
    library_free(library);
    sources_free(sources);
    return ok;
}

bool declared_check(const struct config *config, bool draws, struct warnings *warnings,
                    struct problem *problem)
{
    struct worker *worker = worker_new(&config->limits.render);
    if (!worker)
        return problem_no_memory(problem);
    struct declared *declared;
    bool ok = declared_load(config, worker, &declared, problem);
    struct store *store =
        declared && draws ? store_open_to_read(config->server.state_dir, problem) : NULL;
    if (store) {
        ok = rehearse_all(config, store, worker, declared, warnings, problem);
    } else {
        if (declared && draws)
            warnings_add(warnings,
                         "the declared dashboards were not drawn, for want of the assets: %s",
                         problem->detail);
        declared_free(declared);
    }
    store_close(store);
    worker_free(worker);
    return ok;
}
