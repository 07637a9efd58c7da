#include "schedule/record.h"

struct display_record record_new(const struct moment *now)
{
    return (struct display_record){.full_boot = now->boot,
                                   .full_wall = now->wall,
                                   .full_wall_trusted = now->synchronised,
                                   .resumed_boot = now->boot,
                                   .rotation = ROTATION_START};
}

void record_lose_alert(struct display_record *record)
{
    record->alert = (struct alert){.cleared_through = record->alert.cleared_through};
    if (record->cover == COVER_ALERT) {
        record->cover = COVER_NONE;
        record->intact = false;
    }
}

void record_distrust(struct display_record *record, const struct moment *now)
{
    record->attempted = true;
    record->attempt_boot = now->boot;
}

void record_inherit_rest(struct display_record *record, int64_t end_boot)
{
    record->attempted = true;
    record->attempt_boot = later(end_boot, record->attempt_boot);
}

static void carry_over_reboot(struct display_record *record, const struct moment *now)
{
    record->full_boot_lost = true;
    /* The turn has no known age, so it goes to whichever item has waited longest. */
    record->rotation.item = -1;
    record->rotation.requested = false;
    struct hold *hold = &record->hold;
    hold->until_boot = now->boot + later(0, earlier(hold->until_wall - now->wall, hold->length_ms));
    hold->ends_by_wall = true;
}

void record_resume(struct display_record *record, bool same_boot, const struct moment *now)
{
    /*
     * A boot clock that went back proves a reboot, and with it that the uptime has passed. A new
     * boot id alone does not: containers get one while the clock runs on. There the old reading
     * stands, which after a true reboot only errs towards a longer rest.
     */
    const bool clock_restarted = now->boot < record->attempt_boot;
    if (clock_restarted)
        record->attempt_boot = 0;
    else if (record->refreshing)
        record->attempt_boot = now->boot;
    if (!same_boot || clock_restarted)
        carry_over_reboot(record, now);

    record->refreshing = false;
    record->failures = 0;
    record->resumed_boot = now->boot;
    record->rotation.outdated = true;
}
