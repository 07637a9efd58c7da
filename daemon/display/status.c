#include "display/status.h"

const char *const activity_names[ACTIVITY_COUNT] = {"idle", "waiting", "refreshing", "fault",
                                                    "parked"};

void status_free(struct display_status *status)
{
    warnings_free(&status->warnings);
    troubles_free(&status->troubles);
    source_statuses_free(&status->sources);
}
