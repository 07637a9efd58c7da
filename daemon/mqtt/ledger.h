/* What the sign remembers of the broker across restarts, so that nothing is shown twice. */
#pragma once

#include "base/problem.h"

#include <stdint.h>

struct store;

struct ledger {
    struct store *store;
    int64_t handled;  /* messages so far; it makes each one's job key unique */
    int64_t last_job; /* the newest job when the broker was last known to be there */
    json_t *recent;   /* [[receipt, whether it was accepted]], oldest first */
    json_t *retained; /* by topic: the hash of the retained message that was handled */
    json_t *filters;  /* that the broker has for this sign */
    json_t *displays; /* whose topics the broker retains */
};

/* One that was never saved is empty. */
bool ledger_load(struct ledger *ledger, struct store *store, struct problem *problem);
bool ledger_save(const struct ledger *ledger, struct problem *problem);
void ledger_free(struct ledger *ledger);

/* Whether the delivery with this receipt, HASH-PACKET, was handled, and if so accepted. */
bool ledger_has_receipt(const struct ledger *ledger, const char *receipt, bool *accepted);
/* Notes a message, durably or not at all. `retained_hash` is NULL for one that is not retained. */
bool ledger_note(struct ledger *ledger, const char *topic, const char *receipt, bool accepted,
                 const char *retained_hash, struct problem *problem);
/* Whether an array of strings has this one. */
bool ledger_lists(const json_t *list, const char *text);
