#include "sources/failures.h"

#include <stdlib.h>
#include <string.h>

void source_failures_add(struct source_failures *failures, const char *dashboard,
                         const char *source)
{
    size_t place = failures->count;
    for (size_t i = 0; i < failures->count; i++) {
        if (strcmp(failures->items[i].dashboard, dashboard) != 0)
            continue;
        if (strcmp(failures->items[i].source, source) == 0) {
            failures->items[i].count++;
            return;
        }
        place = i + 1;
    }
    struct source_failure *items =
        reallocarray(failures->items, failures->count + 1, sizeof *items);
    if (!items)
        return;
    memmove(items + place + 1, items + place, (failures->count - place) * sizeof *items);
    text_copy(items[place].dashboard, sizeof items->dashboard, dashboard);
    text_copy(items[place].source, sizeof items->source, source);
    items[place].count = 1;
    failures->items = items;
    failures->count++;
}

void source_failures_remove(struct source_failures *failures, size_t index)
{
    struct source_failure *item = &failures->items[index];
    failures->count--;
    memmove(item, item + 1, (failures->count - index) * sizeof *item);
}

bool source_failures_copy(struct source_failures *to, const struct source_failures *from)
{
    *to = (struct source_failures){0};
    if (from->count == 0)
        return true;
    to->items = calloc(from->count, sizeof *to->items);
    if (!to->items)
        return false;
    memcpy(to->items, from->items, from->count * sizeof *to->items);
    to->count = from->count;
    return true;
}

void source_failures_free(struct source_failures *failures)
{
    free(failures->items);
    *failures = (struct source_failures){0};
}
