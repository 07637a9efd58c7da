#include "drivers/health.h"

#include <stdio.h>
#include <string.h>

static void add(struct panel_health *health, const char *name, const char *text, bool flag)
{
    if (health->count == HEALTH_ENTRIES_MAX)
        return;
    struct health_entry *entry = &health->entries[health->count++];
    entry->name = name;
    entry->is_flag = !text;
    entry->flag = flag;
    snprintf(entry->text, sizeof entry->text, "%s", text ? text : "");
}

void health_add_text(struct panel_health *health, const char *name, const char *text)
{
    add(health, name, text, false);
}

void health_add_hex(struct panel_health *health, const char *name, const uint8_t *bytes,
                    size_t size)
{
    char text[sizeof health->entries->text] = "";
    for (size_t i = 0; i < size && 2 * i + 2 < sizeof text; i++)
        snprintf(text + 2 * i, 3, "%02X", bytes[i]);
    add(health, name, text, false);
}

void health_add_flag(struct panel_health *health, const char *name, bool flag)
{
    add(health, name, NULL, flag);
}

const struct health_entry *health_find(const struct panel_health *health, const char *name)
{
    for (size_t i = 0; i < health->count; i++)
        if (strcmp(health->entries[i].name, name) == 0)
            return &health->entries[i];
    return NULL;
}

bool health_has_failed(const struct panel_health *health, const char *name)
{
    const struct health_entry *entry = health_find(health, name);
    return entry && entry->is_flag && !entry->flag;
}
