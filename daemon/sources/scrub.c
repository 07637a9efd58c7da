/* Overwrites the escaped secrets that an earlier release left in stored copies. */
#include "base/json.h"
#include "base/log.h"
#include "base/redact.h"
#include "sources/cache.h"
#include "sources/request.h"

#include <string.h>

/* Its digest stays, as a name for the content, so a copy in memory is still known as saved. */
static void scrub_copy(struct sources *sources, const char *key, const json_t *secrets)
{
    struct document document = {.body = SPOOL_EMPTY};
    struct problem problem;
    text_copy(document.key, DOCUMENT_KEY_SIZE, key);
    pthread_mutex_lock(&sources->storing);
    document_load(&document, sources->store);
    document.saved_digest[0] = '\0';
    redact_labels(&document.labels, secrets);
    if (!redact_spool(&document.body, secrets, &problem) ||
        !document_save(&document, sources->store, false, &problem))
        log_warning("cannot overwrite the secrets in a source's kept data: %s", problem.detail);
    pthread_mutex_unlock(&sources->storing);
    spool_close(&document.body);
}

static void scrub_source(struct sources *sources, const char *key,
                         const struct definition *definition)
{
    const struct config *config = cache_config(sources);
    struct request request;
    /* Even a request that is refused has noted the secrets that it came to. */
    request_build(&request, definition, config, &(struct problem){0});
    if (json_array_size(request.secrets) > 0)
        scrub_copy(sources, key, request.secrets);
    request_free(&request);
    config_release(config);
}

void sources_scrub_all(struct sources *sources, source_set_finder *find, void *context)
{
    json_t *copies = document_list_bodies(sources->store), *copy;
    const struct source_set *set = NULL;
    char owner[NAME_MAX_LENGTH + 1] = "", dashboard[NAME_MAX_LENGTH + 1], wanted[DOCUMENT_KEY_SIZE];
    size_t index;
    json_array_foreach (copies, index, copy) {
        const char *key = json_member_text(copy, "name", "");
        if (json_object_get(copy, DOCUMENT_REDACTED))
            continue;
        cache_key_dashboard(key, dashboard);
        if (strcmp(dashboard, owner) != 0) {
            source_set_release(set);
            set = NULL;
            find(context, dashboard, &set);
            text_copy(owner, sizeof owner, dashboard);
        }
        for (size_t i = 0; i < source_set_count(set); i++) {
            const struct definition *definition = source_set_at(set, i);
            cache_key(dashboard, definition, wanted);
            if (strcmp(key, wanted) == 0 && definition_is_fetched(definition))
                scrub_source(sources, key, definition);
        }
    }
    source_set_release(set);
    json_decref(copies);
}
