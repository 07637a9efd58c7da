/* Records are documents with no facts, handled in memory. */
#include "store/records.h"

#include "store/documents.h"

bool store_put_record(struct store *store, const char *kind, const char *name, const void *data,
                      size_t size, struct problem *problem)
{
    struct spool content = SPOOL_EMPTY;
    const bool ok = spool_append(&content, data, size, problem) &&
                    store_put_document(store, kind, name, NULL, &content, problem);
    spool_close(&content);
    return ok;
}

bool store_get_record(struct store *store, const char *kind, const char *name, struct buffer *out,
                      struct problem *problem)
{
    struct spool content = SPOOL_EMPTY;
    json_t *entry = store_get_document(store, kind, name, &content, problem);
    const bool ok = entry && spool_read(&content, out, problem);
    json_decref(entry);
    spool_close(&content);
    return ok;
}

bool store_delete_record(struct store *store, const char *kind, const char *name,
                         struct problem *problem)
{
    return store_delete_document(store, kind, name, problem);
}

json_t *store_list_records(struct store *store, const char *kind, struct problem *problem)
{
    json_t *list = store_list_documents(store, kind, problem);
    for (size_t i = 0; i < json_array_size(list); i++)
        json_array_set(list, i, json_object_get(json_array_get(list, i), "name"));
    return list;
}
