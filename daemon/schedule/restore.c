#include "schedule/restore.h"

/* The present alert's job is gone with all others, and its picture with it. */
static void replace_alert(struct display_record *record, const struct alert *alert)
{
    record_lose_alert(record);
    record->alert = *alert;
}

static struct display_record emptied(struct display_record record)
{
    replace_alert(&record, &(struct alert){0});
    record.content = 0;
    record.waived_job = 0;
    record.intact = false;
    return record;
}

/* Nothing proves that its panel has rested, so it counts as cut off in a refresh. */
static struct display_record adopted(struct display_record record)
{
    record.attempted = record.refreshing = true;
    record.attempt_boot = 0;
    record.intact = false;
    return record;
}

static struct display_record merged(struct display_record record,
                                    const struct display_record *backup)
{
    record.intact &= record.content == backup->content;
    record.touched |= backup->content != 0;
    replace_alert(&record, &backup->alert);
    record.content = backup->content;
    record.parked = backup->parked;
    record.refresh_count = later(record.refresh_count, backup->refresh_count);
    /* The job that asked for the hold is gone, and its id may be another's. */
    record.hold.until_boot = record.hold.length_ms = record.waived_job = 0;
    return record;
}

struct display_record record_restored(const struct display_record *present,
                                      const struct display_record *backup)
{
    if (!present)
        return adopted(*backup);
    return backup ? merged(*present, backup) : emptied(*present);
}
