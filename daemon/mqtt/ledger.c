#include "mqtt/ledger.h"

#include "base/json.h"
#include "store/records.h"

#include <stdlib.h>
#include <string.h>

#define KIND "mqtt"
#define NAME "ledger"
/* Far more than a broker has in flight to one client. */
#define MOST_RECENT 100
#define MOST_RETAINED 1000

static json_t *member_or(const json_t *root, const char *key, json_t *empty)
{
    json_t *member = json_object_get(root, key);
    if (!member || !empty || json_typeof(member) != json_typeof(empty))
        return empty;
    json_decref(empty);
    return json_incref(member);
}

bool ledger_load(struct ledger *ledger, struct store *store, struct problem *problem)
{
    struct buffer text = {0};
    const bool ok =
        store_get_record(store, KIND, NAME, &text, problem) || problem->status == PROBLEM_NOT_FOUND;
    json_t *root = json_loadb(buffer_text(&text), text.size, 0, NULL);
    *ledger = (struct ledger){.store = store,
                              .handled = json_member_integer(root, "handled", 0),
                              .last_job = json_member_integer(root, "last_job", 0),
                              .recent = member_or(root, "recent", json_array()),
                              .retained = member_or(root, "retained", json_object()),
                              .filters = member_or(root, "filters", json_array()),
                              .displays = member_or(root, "displays", json_array())};
    json_decref(root);
    buffer_free(&text);
    return ok;
}

bool ledger_save(const struct ledger *ledger, struct problem *problem)
{
    json_t *root =
        json_pack("{s:I, s:I, s:O, s:O, s:O, s:O}", "handled", (json_int_t)ledger->handled,
                  "last_job", (json_int_t)ledger->last_job, "recent", ledger->recent, "retained",
                  ledger->retained, "filters", ledger->filters, "displays", ledger->displays);
    char *text = json_dumps(root, JSON_COMPACT);
    const bool ok = text ? store_put_record(ledger->store, KIND, NAME, text, strlen(text), problem)
                         : problem_no_memory(problem);
    free(text);
    json_decref(root);
    return ok;
}

void ledger_free(struct ledger *ledger)
{
    json_decref(ledger->recent);
    json_decref(ledger->retained);
    json_decref(ledger->filters);
    json_decref(ledger->displays);
}

static bool is_text(const json_t *value, const char *text)
{
    return json_is_string(value) && strcmp(json_string_value(value), text) == 0;
}

bool ledger_lists(const json_t *list, const char *text)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (is_text(json_array_get(list, i), text))
            return true;
    return false;
}

bool ledger_has_receipt(const struct ledger *ledger, const char *receipt, bool *accepted)
{
    for (size_t i = 0; i < json_array_size(ledger->recent); i++) {
        const json_t *entry = json_array_get(ledger->recent, i);
        *accepted = json_is_true(json_array_get(entry, 1));
        if (is_text(json_array_get(entry, 0), receipt))
            return true;
    }
    return false;
}

/* A broker uses a packet id again only once the earlier message has been acknowledged. */
static void forget_same_packet(json_t *recent, const char *receipt)
{
    for (size_t i = json_array_size(recent); i-- > 0;) {
        const char *known = json_string_value(json_array_get(json_array_get(recent, i), 0));
        const char *packet = known ? strrchr(known, '-') : NULL;
        if (!packet || strcmp(packet, strrchr(receipt, '-')) == 0)
            json_array_remove(recent, i);
    }
}

bool ledger_note(struct ledger *ledger, const char *topic, const char *receipt, bool accepted,
                 const char *retained_hash, struct problem *problem)
{
    struct ledger next = *ledger;
    next.handled++;
    next.recent = json_copy(ledger->recent);
    next.retained = json_copy(ledger->retained);
    forget_same_packet(next.recent, receipt);
    json_array_append_new(next.recent, json_pack("[s, b]", receipt, accepted));
    if (json_array_size(next.recent) > MOST_RECENT)
        json_array_remove(next.recent, 0);
    if (retained_hash) {
        json_object_del(next.retained, topic);
        json_object_set_new(next.retained, topic, json_string(retained_hash));
    }
    if (json_object_size(next.retained) > MOST_RETAINED)
        json_object_del(next.retained, json_object_iter_key(json_object_iter(next.retained)));

    const bool ok = ledger_save(&next, problem);
    const struct ledger *unused = ok ? ledger : &next;
    json_decref(unused->recent);
    json_decref(unused->retained);
    if (ok)
        *ledger = next;
    return ok;
}
