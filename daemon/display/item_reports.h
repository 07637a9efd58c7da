/* What was amiss when each of a playlist's items was last composed. It outlasts the item's turn. */
#pragma once

#include "compose/item_work.h"
#include "display/troubles.h"

/* A list of the items that had any trouble; NULL when there is none. */
struct item_report {
    struct item_report *next;
    bool is_dashboard;
    char name[NAME_MAX_LENGTH + 1];
    struct troubles troubles;
};

/* Takes in work that has ended, and logs a failure that is new. `display` is a name for the log. */
void item_reports_note(struct item_report **reports, const struct item_work *work,
                       const char *display);
void item_reports_forget(struct item_report **reports, const struct playlist_item *item);
void item_reports_clear(struct item_report **reports);
/* Whether the report is about what the item shows. */
bool item_report_is_of(const struct item_report *report, const struct playlist_item *item);
