#include "display/item_reports.h"

#include <stdlib.h>
#include <string.h>

bool item_report_is_of(const struct item_report *report, const struct playlist_item *item)
{
    return report->is_dashboard == item->is_dashboard && strcmp(report->name, item->name) == 0;
}

/* The link to the item's report, or the list's end. */
static struct item_report **find(struct item_report **link, const struct playlist_item *item)
{
    while (*link && !item_report_is_of(*link, item))
        link = &(*link)->next;
    return link;
}

static void drop(struct item_report **link)
{
    struct item_report *report = *link;
    if (!report)
        return;
    *link = report->next;
    troubles_free(&report->troubles);
    free(report);
}

static struct troubles troubles_of(const struct item_work *work)
{
    const struct rendering *rendering = &work->rendering;
    const char *kind = work->item.is_dashboard ? "dashboard" : "asset", *name = work->item.name;
    struct troubles troubles = {0};
    if (!work->ok)
        warnings_add(&troubles.of[TROUBLE_ITEM], "the %s \"%s\" cannot be shown: %s", kind, name,
                     work->problem.detail);
    for (size_t i = 0; i < rendering->sources.count; i++) {
        const struct source_status *source = &rendering->sources.items[i];
        if (source->error[0])
            warnings_add(&troubles.of[TROUBLE_SOURCE],
                         "the dashboard \"%s\" has %s data from its source \"%s\": %s", name,
                         source->age_seconds < 0 ? "no" : "old", source->name, source->error);
        if (source->warning[0])
            warnings_add(&troubles.of[source->cut ? TROUBLE_LIMIT : TROUBLE_DATA],
                         "in the dashboard \"%s\", source \"%s\": %s", name, source->name,
                         source->warning);
    }
    for (const char *each = NULL; (each = warnings_next(&rendering->warnings, each));)
        warnings_add(&troubles.of[TROUBLE_CONTENT], "in the %s \"%s\": %s", kind, name, each);
    return troubles;
}

void item_reports_note(struct item_report **reports, const struct item_work *work,
                       const char *display)
{
    struct troubles troubles = troubles_of(work);
    struct item_report **link = find(reports, &work->item);
    const struct warnings *failure = &troubles.of[TROUBLE_ITEM];
    if (failure->count && !(*link && warnings_equal(failure, &(*link)->troubles.of[TROUBLE_ITEM])))
        log_warning("display %s: %s", display, warnings_next(failure, NULL));
    drop(link);
    struct item_report *report =
        troubles_equal(&troubles, &(struct troubles){0}) ? NULL : malloc(sizeof *report);
    if (!report) {
        troubles_free(&troubles);
        return;
    }
    *report = (struct item_report){*link, work->item.is_dashboard, .troubles = troubles};
    text_copy(report->name, sizeof report->name, work->item.name);
    *link = report;
}

void item_reports_forget(struct item_report **reports, const struct playlist_item *item)
{
    drop(find(reports, item));
}

void item_reports_clear(struct item_report **reports)
{
    while (*reports)
        drop(reports);
}
