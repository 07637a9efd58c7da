/* Folders whose files are named documents, as declared ones are. One that is missing is empty. */
#pragma once

#include "base/problem.h"

#include <stddef.h>

/* Takes a file's path and its name in the folder. */
typedef bool file_taker(void *context, const char *path, const char *file, struct problem *problem);
/* The document is borrowed. */
typedef bool document_taker(void *context, const char *name, json_t *document,
                            struct problem *problem);

/* In order of name, but for hidden ones. */
bool folder_visit(const char *folder, file_taker *take, void *context, struct problem *problem);
/* Each NAME.json of up to `limit` bytes. A failure names the file. */
bool folder_read_json(const char *folder, size_t limit, document_taker *take, void *context,
                      struct problem *problem);
