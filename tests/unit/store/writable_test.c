#include "tests/unit/store/rig.h"

#include "store/records.h"

static void limit_pages(struct rig *rig, const char *pragma)
{
    REQUIRE(database_read(rig->store, pragma, NULL, NULL, NULL, &rig->problem));
}

TEST(a_store_is_unwritable_from_a_failed_write_until_one_reaches_the_disk)
{
    static const char large[5 * PAGE_BYTES];
    struct rig rig;
    struct problem why;
    rig_start(&rig);
    rig_put(&rig, "asset", "menu", "soup");
    CU_ASSERT(store_is_writable(rig.store, &why));

    limit_pages(&rig, "PRAGMA max_page_count = 1");
    CU_ASSERT(!store_put_record(rig.store, "asset", "large", large, sizeof large, &rig.problem));
    rig_put(&rig, "asset", "menu", "soup");
    REQUIRE(!store_is_writable(rig.store, &why));
    CHECK_CONTAINS(why.detail, "is full");

    limit_pages(&rig, "PRAGMA max_page_count = 1000");
    rig_put(&rig, "asset", "menu", "salad");
    CU_ASSERT(store_is_writable(rig.store, &why));
    rig_finish(&rig);
}
