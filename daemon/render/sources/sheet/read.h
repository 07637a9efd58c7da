/* What telling an asset's kind shares with csv_read. */
#pragma once

#include "render/sources/document.h"

/* Appends the document's text, and refuses a web page or another format. */
bool sheet_text(const struct source_document *document, struct buffer *text,
                struct problem *problem);
