#include "sources/room.h"

#include "base/clock.h"
#include "base/json.h"

/* More than the line of labels that is stored with a body. */
#define HEAD_BYTES 512
#define OUT_OF_USE_MS (8 * DAY_MS)

enum claim { CLAIM_OUT_OF_USE, CLAIM_OVERSIZED, CLAIM_EQUAL };

static enum claim claim_of(struct sources *sources, const json_t *copy,
                           const struct document *rival)
{
    const char *key = json_member_text(copy, "name", "");
    if (strcmp(key, rival->key) == 0)
        return CLAIM_EQUAL;
    pthread_mutex_lock(&sources->lock);
    const struct entry *entry = cache_find_key(sources, key);
    const bool in_use = entry && clock_boot_ms() - entry->held_ms < OUT_OF_USE_MS;
    pthread_mutex_unlock(&sources->lock);
    if (!in_use)
        return CLAIM_OUT_OF_USE;
    return json_member_integer(copy, "size", 0) >= 2 * ((int64_t)rival->body.size + HEAD_BYTES)
               ? CLAIM_OVERSIZED
               : CLAIM_EQUAL;
}

static void delete_copy(struct sources *sources, const char *key)
{
    document_delete(sources->store, key);
    pthread_mutex_lock(&sources->lock);
    struct entry *entry = cache_find_key(sources, key);
    if (entry) {
        entry->document.saved_digest[0] = '\0';
        entry->unkept = true;
    }
    pthread_mutex_unlock(&sources->lock);
}

bool room_make(struct sources *sources, const struct document *document)
{
    const struct config *config = cache_config(sources);
    int64_t lacking = document_measure_stored(sources->store, document->key) +
                      (int64_t)document->body.size + HEAD_BYTES - config->limits.kept_source_bytes;
    config_release(config);
    if (lacking <= 0)
        return true;
    json_t *copies = document_list_bodies(sources->store), *doomed = json_array(), *copy;
    size_t index;
    for (enum claim claim = CLAIM_OUT_OF_USE; claim < CLAIM_EQUAL; claim++)
        json_array_foreach (copies, index, copy)
            if (lacking > 0 && claim_of(sources, copy, document) == claim &&
                json_array_append(doomed, copy) == 0)
                lacking -= json_member_integer(copy, "size", 0);
    for (size_t i = 0; lacking <= 0 && i < json_array_size(doomed); i++)
        delete_copy(sources, json_member_text(json_array_get(doomed, i), "name", ""));
    json_decref(doomed);
    json_decref(copies);
    return lacking <= 0;
}
