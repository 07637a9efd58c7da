#include "tests/unit/unit.h"

#include "schedule/restore.h"

static const struct display_record present = {
    .attempted = true,
    .attempt_boot = 5000,
    .full_boot = 4000,
    .full_wall = 3000,
    .full_wall_trusted = true,
    .content = 11,
    .cover = COVER_BLACK,
    .touched = true,
    .intact = true,
    .refresh_count = 40,
    .partial_count = 3,
    .uncleaned = 20,
    .passes_left = 2,
    .hold = {.until_boot = 9000, .until_wall = 8000, .length_ms = 4000},
    .rotation = {.item = 2}};
static const struct display_record backup = {.attempt_boot = 700,
                                             .full_boot = 600,
                                             .full_wall = 500,
                                             .content = 22,
                                             .intact = true,
                                             .parked = true,
                                             .refresh_count = 10,
                                             .hold = {.until_boot = 900, .length_ms = 200},
                                             .rotation = {.item = 1}};

static void check_history(const struct display_record *record,
                          const struct display_record *expected)
{
    CHECK_INT(record->full_boot, expected->full_boot);
    CHECK_INT(record->full_wall, expected->full_wall);
    CHECK_INT(record->full_wall_trusted, expected->full_wall_trusted);
    CHECK_INT(record->cover, expected->cover);
    CHECK_INT(record->refresh_count, expected->refresh_count);
    CHECK_INT(record->partial_count, expected->partial_count);
    CHECK_INT(record->uncleaned, expected->uncleaned);
    CHECK_INT(record->passes_left, expected->passes_left);
    CHECK_INT(record->rotation.item, expected->rotation.item);
}

TEST(a_restore_brings_the_content_and_the_parking_but_keeps_the_panels_history)
{
    const struct display_record record = record_restored(&present, &backup);
    check_history(&record, &present);
    CU_ASSERT(record.attempted && !record.refreshing && record.attempt_boot == 5000);
    CU_ASSERT(record.content == 22 && record.parked);
    CU_ASSERT(!record_restored(&backup, &present).parked);
}

TEST(a_restore_ends_the_hold_even_across_a_reboot)
{
    struct display_record record = record_restored(&present, &backup);
    const struct moment now = {.boot = 6000, .wall = 5000};
    CU_ASSERT(hold_end_boot(&record.hold, &now) <= now.boot);
    record_resume(&record, false, &now);
    CU_ASSERT(record.hold.until_boot <= now.boot);
}

TEST(a_restore_leaves_the_glass_known_only_if_it_was_and_the_picture_is_the_same)
{
    struct display_record broken = present;
    broken.intact = false;
    CU_ASSERT(record_restored(&present, &broken).intact);
    CU_ASSERT(!record_restored(&broken, &present).intact);
    CU_ASSERT(!record_restored(&present, &backup).intact);
}

TEST(a_restored_picture_makes_an_untouched_glass_ours)
{
    const struct display_record blank = {0};
    CU_ASSERT(record_restored(&blank, &backup).touched);
    CU_ASSERT(record_restored(&present, &blank).touched);
    CU_ASSERT(!record_restored(&blank, &blank).touched);
}

TEST(a_restore_never_lowers_the_count_of_refreshes)
{
    CHECK_INT(record_restored(&present, &backup).refresh_count, 40);
    CHECK_INT(record_restored(&backup, &present).refresh_count, 40);
}

TEST(a_display_that_the_backup_lacks_loses_only_its_content)
{
    const struct display_record record = record_restored(&present, NULL);
    check_history(&record, &present);
    CU_ASSERT(record.content == 0 && !record.intact && record.touched);
    CU_ASSERT(record.attempted && record.attempt_boot == 5000 && record.hold.until_boot == 9000);
}

TEST(a_display_that_only_the_backup_knows_rests_from_when_it_is_taken_up)
{
    struct display_record record = record_restored(NULL, &backup);
    check_history(&record, &backup);
    CU_ASSERT(record.content == 22 && record.parked && !record.intact);
    /* Earlier than the backup's own reading, which must not pass for proof of a reboot. */
    record_resume(&record, false, &(struct moment){.boot = 300});
    CU_ASSERT(record.attempted);
    CHECK_INT(record.attempt_boot, 300);
}
