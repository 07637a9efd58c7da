#include "sources/status.h"

#include <stdlib.h>

bool source_statuses_make(struct source_statuses *statuses, size_t count)
{
    statuses->items = count ? calloc(count, sizeof *statuses->items) : NULL;
    statuses->count = statuses->items ? count : 0;
    return statuses->count == count;
}

void source_statuses_free(struct source_statuses *statuses)
{
    free(statuses->items);
    *statuses = (struct source_statuses){0};
}
