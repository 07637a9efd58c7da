/* One sheet of an xlsx or ods file, as its owner sees it: formatted, and without what is hidden. */
#pragma once

#include "render/sources/document.h"
#include "render/sources/sheet/archive.h"
#include "render/sources/sheet/choice.h"

/* "xlsx", "ods", or NULL for another archive. */
const char *workbook_format(struct archive *archive);
/* A new grid, as in grid.h, of the source's "sheet" or else the first that is not hidden. */
json_t *workbook_read(const struct source_document *document, struct problem *problem);

/* The reader of each format. */
json_t *xlsx_read(struct archive *archive, struct sheet_choice *choice,
                  const struct source_document *document, struct problem *problem);
json_t *ods_read(struct archive *archive, struct sheet_choice *choice, struct problem *problem);
