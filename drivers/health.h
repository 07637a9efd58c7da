/* What a controller reports of itself. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HEALTH_ENTRIES_MAX 12

/* Start from {0}. Plain data, free to compare with memcmp. */
struct panel_health {
    size_t count; /* 0 when it reports nothing */
    struct health_entry {
        const char *name; /* a literal */
        char text[65];
        bool is_flag, flag;
    } entries[HEALTH_ENTRIES_MAX];
};

void health_add_text(struct panel_health *health, const char *name, const char *text);
void health_add_hex(struct panel_health *health, const char *name, const uint8_t *bytes,
                    size_t size);
void health_add_flag(struct panel_health *health, const char *name, bool flag);
/* NULL when it was not reported. */
const struct health_entry *health_find(const struct panel_health *health, const char *name);
/* Whether that flag was reported, and is false. */
bool health_has_failed(const struct panel_health *health, const char *name);
