/* Dates as feeds write them, in any language and order. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

struct date_reader {
    char language[16];   /* the feed's, or empty */
    json_t *month_names; /* loaded when English will not do; the owner frees it */
};

/* Seconds since 1970. False also for an unknown zone, and for 03/04/2026 in no known language. */
bool feed_date_read(struct date_reader *reader, const char *text, int64_t *seconds);
