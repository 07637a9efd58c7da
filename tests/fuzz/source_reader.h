/* What the fuzz targets of the source readers share. */
#pragma once

#include "base/calendar.h"
#include "render/sources/document.h"

#include <stdlib.h>

static inline int fuzz_reader(json_t *(*read)(const struct source_document *, struct problem *),
                              const uint8_t *data, size_t size)
{
    const struct source_document document = {
        .input = {data, size}, .content_type = "", .language = "en", .now = 1767600000};
    struct problem problem = {0};
    calendar_use_zone("Europe/Berlin");
    json_t *value = read(&document, &problem);
    /* A refusal always has a reason. */
    if (!value && !problem.detail[0])
        abort();
    json_decref(value);
    return 0;
}
