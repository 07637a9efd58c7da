#include "display/status.h"

const char *const activity_names[ACTIVITY_COUNT] = {"idle", "waiting", "refreshing", "fault",
                                                    "parked"};

void status_free(struct display_status *status)
{
    warnings_free(&status->warnings);
    source_statuses_free(&status->sources);
}
