#include "tests/unit/store/rig.h"

#include "base/json.h"
#include "store/documents.h"
#include "store/records.h"

#include <string.h>
#include <sys/stat.h>

/* Several of the pieces that content moves in, and a part of one. */
static char large[100001];

static const char *large_text(char last)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof large - 1; i++)
        large[i] = (char)('a' + unit_random(&seed, 26));
    large[sizeof large - 2] = last;
    return large;
}

static bool holds(struct rig *rig, const char *name, const char *expected)
{
    const char *text = rig_get(rig, KIND_ASSET, name);
    return text && strcmp(text, expected) == 0;
}

static int64_t file_size(const struct rig *rig)
{
    struct stat status;
    REQUIRE(stat(rig_path(rig, DATABASE_NAME), &status) == 0);
    return status.st_size;
}

TEST(a_document_comes_back_with_its_facts_size_and_time)
{
    struct rig rig;
    rig_start(&rig);
    struct spool content = SPOOL_EMPTY;
    json_t *facts = json_pack("{s:i}", "width", 128);
    CU_ASSERT(spool_append(&content, large_text('.'), sizeof large - 1, &rig.problem));
    CU_ASSERT(store_put_document(rig.store, KIND_ASSET, "logo", facts, &content, &rig.problem));
    held_clock_advance(HOUR_MS);

    REQUIRE(rig_reopen(&rig));
    json_t *entry = store_get_document(rig.store, KIND_ASSET, "logo", NULL, &rig.problem);
    json_t *expected = json_pack("{s:s, s:i, s:i, s:o}", "name", "logo", "width", 128, "size",
                                 100000, "updated_at", json_time_or_null(START_WALL));
    CU_ASSERT(json_equal(entry, expected));
    CU_ASSERT(holds(&rig, "logo", large));
    json_decref(facts);
    json_decref(entry);
    json_decref(expected);
    spool_close(&content);
    rig_finish(&rig);
}

TEST(storing_the_same_again_writes_nothing_but_one_other_byte_does)
{
    struct rig rig;
    rig_start(&rig);
    rig_put(&rig, KIND_ASSET, "logo", large_text('.'));
    const unsigned long before = rig_checksum(&rig, DATABASE_NAME);
    held_clock_advance(5);
    rig_put(&rig, KIND_ASSET, "logo", large);
    CHECK_INT(rig_checksum(&rig, DATABASE_NAME), before);

    rig_put(&rig, KIND_ASSET, "logo", large_text('!'));
    CU_ASSERT(holds(&rig, "logo", large));
    CHECK_TEXT(rig_sql(&rig, "SELECT updated_at % 1000 FROM documents"), "5");
    rig_finish(&rig);
}

TEST(each_kind_is_listed_counted_and_measured_apart)
{
    struct rig rig;
    rig_start(&rig);
    rig_put(&rig, KIND_ASSET, "menu", "12345");
    rig_put(&rig, KIND_ASSET, "empty", "");
    rig_put(&rig, KIND_ASSET, "logo", "123");
    rig_put(&rig, KIND_DASHBOARD, "menu", "{}");

    json_t *names = store_list_records(rig.store, KIND_ASSET, &rig.problem);
    json_t *expected = json_pack("[s, s, s]", "empty", "logo", "menu");
    CU_ASSERT(json_equal(names, expected));
    json_decref(names);
    json_decref(expected);
    int64_t count = -1, bytes = -1;
    CU_ASSERT(store_count_documents(rig.store, KIND_ASSET, &count, &rig.problem));
    CU_ASSERT(store_measure_documents(rig.store, KIND_ASSET, "logo", &bytes, &rig.problem));
    CHECK_INT(count, 3);
    CHECK_INT(bytes, 5);
    CU_ASSERT(holds(&rig, "empty", ""));
    CHECK_TEXT(rig_get(&rig, KIND_DASHBOARD, "menu"), "{}");
    rig_finish(&rig);
}

TEST(deleting_an_asset_gives_its_space_back_and_may_be_repeated)
{
    struct rig rig;
    rig_start(&rig);
    rig_put(&rig, KIND_DASHBOARD, "logo", "{}");
    const int64_t size = file_size(&rig);
    rig_put(&rig, KIND_ASSET, "logo", large_text('.'));
    for (int i = 0; i < 2; i++)
        CU_ASSERT(store_delete_document(rig.store, KIND_ASSET, "logo", &rig.problem));
    CHECK_INT(file_size(&rig), size);
    CU_ASSERT(!rig_get(&rig, KIND_ASSET, "logo"));
    CHECK_INT(rig.problem.status, PROBLEM_NOT_FOUND);
    CHECK_TEXT(rig_get(&rig, KIND_DASHBOARD, "logo"), "{}");
    rig_finish(&rig);
}

TEST(a_replacement_that_does_not_fit_leaves_the_old_document)
{
    struct rig rig;
    rig_start(&rig);
    rig_put(&rig, KIND_ASSET, "logo", "small");
    REQUIRE(database_script(rig.store, "PRAGMA max_page_count = 1", &rig.problem));
    CU_ASSERT(!store_put_record(rig.store, KIND_ASSET, "logo", large, sizeof large, &rig.problem));
    CHECK_INT(rig.problem.status, PROBLEM_DISK_FULL);
    CU_ASSERT(holds(&rig, "logo", "small"));
    rig_finish(&rig);
}
