#include "library/shelf.h"

#include "base/json.h"

#include <inttypes.h>
#include <string.h>

const struct config *shelf_config(struct library *library)
{
    pthread_mutex_lock(&library->lock);
    const struct config *config = config_retain(library->config);
    pthread_mutex_unlock(&library->lock);
    return config;
}

struct limits_config shelf_limits(struct library *library)
{
    pthread_mutex_lock(&library->lock);
    const struct limits_config limits = library->config->limits;
    pthread_mutex_unlock(&library->lock);
    return limits;
}

static json_t *get_declared(const struct declared *document, struct spool *content,
                            struct problem *problem)
{
    if (content && !spool_append(content, document->text, strlen(document->text), problem))
        return NULL;
    json_t *facts = json_loads(document->facts, 0, NULL);
    if (!facts)
        problem_no_memory(problem);
    return facts;
}

json_t *shelf_get(struct library *library, const char *kind, const char *name,
                  struct spool *content, struct problem *problem)
{
    pthread_mutex_lock(&library->lock);
    const struct declared *document = declared_find(library->declared, kind, name);
    json_t *facts = document ? get_declared(document, content, problem) : NULL;
    pthread_mutex_unlock(&library->lock);
    return document ? facts : store_get_document(library->store, kind, name, content, problem);
}

static json_t *read_json(const struct spool *content, struct problem *problem)
{
    struct buffer text = {0};
    json_t *document =
        spool_read(content, &text, problem) ? json_read_text(text.data, text.size, problem) : NULL;
    buffer_free(&text);
    return document;
}

json_t *shelf_read_tagged(struct library *library, const char *kind, const char *name, char *tag,
                          struct problem *problem)
{
    struct spool content = SPOOL_EMPTY;
    json_t *facts = shelf_get(library, kind, name, &content, problem);
    if (tag)
        text_copy(tag, TAG_SIZE, TAG_OF_NOTHING);
    const bool ok = facts && (!tag || revision_tag(&content, tag, problem));
    json_t *document = ok ? read_json(&content, problem) : NULL;
    json_decref(facts);
    spool_close(&content);
    return document;
}

json_t *shelf_read(struct library *library, const char *kind, const char *name,
                   struct problem *problem)
{
    return shelf_read_tagged(library, kind, name, NULL, problem);
}

static bool insert_declared(json_t *list, const struct declared *document, struct problem *problem)
{
    size_t at = json_array_size(list);
    for (; at > 0; at--) {
        json_t *before = json_array_get(list, at - 1);
        const int order = strcmp(json_member_text(before, "name", ""), document->name);
        if (order == 0 && !json_object_get(before, "declared"))
            json_object_set_new(before, "hidden", json_true());
        if (order <= 0)
            break;
    }
    return json_array_insert_new(list, at, get_declared(document, NULL, problem)) == 0 ||
           problem_no_memory(problem);
}

json_t *shelf_list(struct library *library, const char *kind, struct problem *problem)
{
    json_t *list = store_list_documents(library->store, kind, problem);
    bool ok = list != NULL;
    pthread_mutex_lock(&library->lock);
    for (const struct declared *each = library->declared; ok && each; each = each->next)
        ok = strcmp(each->kind, kind) != 0 || insert_declared(list, each, problem);
    pthread_mutex_unlock(&library->lock);
    if (ok)
        return list;
    json_decref(list);
    return NULL;
}

bool shelf_has(struct library *library, const char *kind, const char *name, bool *exists,
               struct problem *problem)
{
    json_t *facts = shelf_get(library, kind, name, NULL, problem);
    *exists = facts != NULL;
    json_decref(facts);
    return *exists || problem->status == PROBLEM_NOT_FOUND;
}

bool shelf_is_declared(struct library *library, const char *kind, const char *name)
{
    pthread_mutex_lock(&library->lock);
    const bool found = declared_find(library->declared, kind, name) != NULL;
    pthread_mutex_unlock(&library->lock);
    return found;
}

bool shelf_may_change(struct library *library, const char *kind, const char *name,
                      struct problem *problem)
{
    return !shelf_is_declared(library, kind, name) ||
           problem_set(problem, PROBLEM_CONFLICT,
                       "the %s \"%s\" is declared in the file %s.json beside the configuration; "
                       "change or remove that file and reload",
                       kind, name, name);
}

json_t *shelf_parse(struct library *library, const struct spool *body, struct problem *problem)
{
    const int64_t limit = shelf_limits(library).render.layout_bytes;
    if (body->size == 0)
        problem_set(problem, PROBLEM_MALFORMED, "the body is empty; send a JSON document");
    else if ((int64_t)body->size > limit)
        problem_set(problem, PROBLEM_TOO_LARGE,
                    "the JSON has %zu bytes, and the limit is %" PRId64
                    " (layout_size in [limits])",
                    body->size, limit);
    else
        return read_json(body, problem);
    return NULL;
}

bool shelf_admit(struct library *library, const char *kind, const char *name,
                 const struct precondition *precondition, struct problem *problem)
{
    if (!shelf_may_change(library, kind, name, problem))
        return false;
    if (!precondition->if_match && !precondition->if_none_match)
        return true;
    char digest[DIGEST_TEXT_SIZE], tag[TAG_SIZE];
    if (!store_digest_document(library->store, kind, name, digest, problem))
        return false;
    text_copy(tag, sizeof tag, digest[0] ? digest : TAG_OF_NOTHING);
    return revision_check(precondition, tag, kind, name, problem);
}

bool shelf_write(struct library *library, const char *kind, const char *name, const json_t *facts,
                 const json_t *document, char tag[TAG_SIZE], struct problem *problem)
{
    struct spool text = SPOOL_EMPTY;
    const bool ok = json_write_spool(document, &text, problem) &&
                    revision_tag(&text, tag, problem) &&
                    store_put_document(library->store, kind, name, facts, &text, problem);
    spool_close(&text);
    return ok;
}
