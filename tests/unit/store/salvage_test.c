#include "tests/unit/store/rig.h"

#include "store/backup.h"

#include <unistd.h>

#define KEPT DAMAGED_PREFIX "1800000000000"
#define COUNTS                                                                                     \
    "SELECT count(*) FROM jobs; SELECT count(*) FROM frames; SELECT count(*) FROM displays; "      \
    "SELECT count(*) FROM documents"

static void start_filled(struct rig *rig)
{
    rig_start(rig);
    rig_add_job(rig, "lobby", 1);
    rig_save_display(rig, "lobby", 2, (struct display_record){0}, (struct display_notes){0});
    rig_put(rig, "asset", "menu", "soup");
    CU_ASSERT(!store_is_distrusted(rig->store));
    rig_close(rig);
}

static void check_salvaged(struct rig *rig)
{
    const unsigned long damaged = rig_checksum(rig, DATABASE_NAME);
    REQUIRE(rig_reopen(rig));
    CHECK_INT(rig_checksum(rig, KEPT), damaged);
    CU_ASSERT(store_is_distrusted(rig->store));
    CHECK_CONTAINS(rig_warnings(rig), KEPT);
    CHECK_TEXT(rig_sql(rig, "PRAGMA integrity_check"), "ok");
}

TEST(a_broken_index_costs_no_row_and_the_warning_lasts_as_long_as_the_old_file)
{
    struct rig rig;
    start_filled(&rig);
    rig_break_root_page(&rig, "jobs_by_ending");
    bool in_use;
    CU_ASSERT(!store_inspect(rig.folder, &in_use, &rig.problem) && !rig_has_file(&rig, KEPT));
    check_salvaged(&rig);
    CHECK_TEXT(rig_sql(&rig, COUNTS), "1 2 1 1");
    CHECK_TEXT(rig_get(&rig, "asset", "menu"), "soup");
    CHECK_INT(rig_add_job(&rig, "lobby", 3), 1002);

    REQUIRE(rig_reopen(&rig));
    CU_ASSERT(!store_is_distrusted(rig.store));
    CHECK_CONTAINS(rig_warnings(&rig), KEPT);
    unlink(rig_path(&rig, KEPT));
    CHECK_TEXT(rig_warnings(&rig), "[]");
    rig_finish(&rig);
}

TEST(a_lost_table_does_not_cost_the_others)
{
    struct rig rig;
    start_filled(&rig);
    rig_break_root_page(&rig, "documents");
    check_salvaged(&rig);
    CHECK_TEXT(rig_sql(&rig, COUNTS), "1 2 1 0");
    CHECK_CONTAINS(rig_warnings(&rig), "lost with the damaged database: asset menu; see ");
    rig_finish(&rig);
}

TEST(rows_on_both_sides_of_a_broken_page_are_carried_over)
{
    struct rig rig;
    rig_start(&rig);
    rig_close(&rig);
    /* Each row fills a page, and the pages are added in order. */
    int64_t pages = 0;
    rig_sql(&rig, "WITH RECURSIVE row(n) AS (VALUES (1) UNION SELECT n + 1 FROM row WHERE n < 5)"
                  " INSERT INTO documents SELECT 'asset', n, '{}', 0, zeroblob(3000) FROM row");
    REQUIRE(text_to_integer(rig_sql(&rig, "PRAGMA page_count"), 5, 100, &pages));
    rig_overwrite(&rig, (pages - 3) * PAGE_BYTES, PAGE_BYTES);
    check_salvaged(&rig);
    CHECK_TEXT(rig_sql(&rig, "SELECT name FROM documents ORDER BY name"), "1 2 4 5");
    rig_finish(&rig);
}

TEST(a_file_without_a_header_costs_no_row)
{
    struct rig rig;
    start_filled(&rig);
    rig_overwrite(&rig, 0, 100);
    check_salvaged(&rig);
    CHECK_TEXT(rig_sql(&rig, COUNTS), "1 2 1 1");
    rig_finish(&rig);
}

TEST(damage_in_a_large_file_is_met_at_run_time_and_mended_at_the_next_start)
{
    struct rig rig;
    start_filled(&rig);
    rig_sql(&rig, "INSERT INTO documents VALUES ('asset', 'large', '{}', 0, zeroblob(17 << 20))");
    rig_break_root_page(&rig, "frames");
    REQUIRE(rig_reopen(&rig));
    CHECK_TEXT(rig_warnings(&rig), "[]");
    CU_ASSERT(!rig_has_frame(&rig, 1));
    CHECK_CONTAINS(rig_warnings(&rig), "restart epaperd");

    check_salvaged(&rig);
    CHECK_TEXT(rig_sql(&rig, COUNTS), "1 0 1 2");
    CU_ASSERT(!rig_has_file(&rig, SUSPECT_NAME));
    rig_finish(&rig);
}
