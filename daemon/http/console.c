#include "http/console.h"

#include <stdio.h>
#include <string.h>

#define CONSOLE_POLICY                                                                             \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob: data:; "        \
    "font-src 'self'; connect-src 'self'; manifest-src 'self'; base-uri 'none'; "                  \
    "form-action 'none'; frame-ancestors 'none'"

const struct console_file *console_find(const char *path)
{
    for (const struct console_file *file = console_files; file->path; file++)
        if (strcmp(file->path, path) == 0)
            return file;
    return NULL;
}

bool console_handle(struct http_call *call)
{
    const struct console_file *file = call->file;
    struct reply *reply = &call->reply;
    if (!file)
        return problem_set(&call->problem, PROBLEM_NOT_FOUND, "the console is at /");
    const bool packed = call->accepts_gzip;
    reply->constant = packed ? file->gzip : file->plain;
    reply->constant_size = (size_t)((packed ? file->gzip_end : file->plain_end) - reply->constant);

    char tag[48];
    snprintf(tag, sizeof tag, "\"%.32s%s\"", file->digest, packed ? "-gzip" : "");
    if (packed)
        reply_add_header(reply, "Content-Encoding", "gzip");
    reply_add_header(reply, "Content-Type", file->type);
    reply_add_header(reply, "ETag", tag);
    reply_add_header(reply, "Vary", "Accept-Encoding");
    reply_add_header(reply, "Cache-Control", "no-cache");
    reply_add_header(reply, "Content-Security-Policy", CONSOLE_POLICY);
    reply_add_header(reply, "Referrer-Policy", "same-origin");
    return true;
}
