/* The same calls for those who still hold a dashboard's sources as JSON. */
#include "sources/sources.h"
#include "sources/status_json.h"

static bool parse(const struct source_query *query, struct source_lookup *lookup,
                  struct problem *problem)
{
    *lookup = (struct source_lookup){query->dashboard, NULL, query->sign, query->preview};
    return source_set_parse(query->definitions, &lookup->set, problem);
}

bool sources_check(struct sources *sources, const json_t *definitions, struct problem *problem)
{
    const struct source_set *set;
    const bool ok =
        source_set_parse(definitions, &set, problem) && sources_validate(sources, set, problem);
    source_set_release(set);
    return ok;
}

json_t *sources_collect(struct sources *sources, const struct source_query *query)
{
    struct source_lookup lookup;
    struct source_statuses statuses;
    struct problem problem;
    json_t *values = parse(query, &lookup, &problem)
                         ? sources_gather(sources, &lookup, &statuses, &problem)
                         : NULL;
    source_set_release(lookup.set);
    if (!values)
        return NULL;
    json_t *status = source_statuses_to_json(&statuses);
    source_statuses_free(&statuses);
    return json_pack("{s:o, s:o}", "values", values, "status", status);
}

json_t *sources_status(struct sources *sources, const struct source_query *query)
{
    struct source_lookup lookup;
    struct source_statuses statuses = {0};
    struct problem problem;
    if (parse(query, &lookup, &problem))
        sources_report(sources, lookup.dashboard, lookup.set, &statuses);
    json_t *status = source_statuses_to_json(&statuses);
    source_statuses_free(&statuses);
    source_set_release(lookup.set);
    return status;
}

bool sources_read_image(struct sources *sources, const struct source_query *query, const char *name,
                        struct spool *out, struct problem *problem)
{
    struct source_lookup lookup;
    const bool ok = parse(query, &lookup, problem) &&
                    sources_read_picture(sources, &lookup, name, out, problem);
    source_set_release(lookup.set);
    return ok;
}

void sources_persist(struct sources *sources, const struct source_query *query)
{
    struct source_lookup lookup;
    if (parse(query, &lookup, &(struct problem){0}))
        sources_keep(sources, lookup.dashboard, lookup.set);
    source_set_release(lookup.set);
}

void sources_prune(struct sources *sources, const struct source_query *query)
{
    struct source_lookup lookup;
    if (parse(query, &lookup, &(struct problem){0}))
        sources_prune_dashboard(sources, lookup.dashboard, lookup.set);
    source_set_release(lookup.set);
}

json_t *sources_statistics(struct sources *sources)
{
    json_t *statistics = json_array();
    struct source_failures failures;
    sources_count_failures(sources, &failures);
    for (size_t i = 0; i < failures.count; i++)
        json_array_append_new(statistics,
                              json_pack("{s:s, s:s, s:I}", "dashboard", failures.items[i].dashboard,
                                        "source", failures.items[i].source, "failures",
                                        (json_int_t)failures.items[i].count));
    source_failures_free(&failures);
    return statistics;
}
