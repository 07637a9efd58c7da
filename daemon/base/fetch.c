#include "base/fetch.h"

#include "base/module.h"

const struct fetcher *fetch_load(struct problem *problem)
{
    return module_symbol("fetch", "fetcher", problem);
}

bool fetch_url(const char *url, const struct fetch_rules *rules, struct spool *out,
               struct problem *problem)
{
    const struct fetcher *module = fetch_load(problem);
    if (!module)
        return false;
    struct fetch fetch = {.url = url};
    module->run(&fetch, 1, rules);
    if (fetch.outcome != FETCH_DONE) {
        *problem = fetch.problem;
        problem->retry_after = 0;
        return problem_prefix(problem, "cannot fetch the URL");
    }
    *out = fetch.body;
    return true;
}
