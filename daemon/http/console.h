/* The web console's files, compiled in by mk/console.mk. */
#pragma once

#include "http/call.h"

struct console_file {
    const char *path, *type;
    const char *digest; /* of the plain bytes */
    const char *plain, *plain_end;
    const char *gzip, *gzip_end;
};

/* Generated; ends with an entry that has no path. */
extern const struct console_file console_files[];

/* NULL when the console has no file at this path. */
const struct console_file *console_find(const char *path);
call_handler console_handle;
