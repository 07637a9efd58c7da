#include "tests/unit/unit.h"

#include "mqtt/ledger.h"
#include "store/store.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    return remove(path);
}

TEST(a_packet_id_that_is_used_again_ends_its_earlier_receipt)
{
    char folder[] = "/tmp/epaperd-ledger-XXXXXX";
    struct problem problem;
    struct ledger ledger;
    REQUIRE(mkdtemp(folder));
    struct store *store = store_open(folder, &problem);
    REQUIRE(store && ledger_load(&ledger, store, &problem));
    const char *const receipts[] = {"open-1", "other-11", "closed-1"};
    for (int i = 0; i < 3; i++)
        REQUIRE(ledger_note(&ledger, "topic", receipts[i], true, NULL, &problem));
    ledger_free(&ledger);

    bool accepted;
    REQUIRE(ledger_load(&ledger, store, &problem));
    for (int i = 0; i < 3; i++)
        CHECK_INT(ledger_has_receipt(&ledger, receipts[i], &accepted), i > 0);
    ledger_free(&ledger);
    store_close(store);
    nftw(folder, remove_entry, 4, FTW_DEPTH);
}
