/* Why an operation failed, in words fit for a log line, a terminal or an RFC 9457 reply. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

/* HTTP's numbers, used by every front. */
enum problem_status {
    PROBLEM_MALFORMED = 400,
    PROBLEM_UNAUTHORIZED = 401,
    PROBLEM_FORBIDDEN = 403,
    PROBLEM_NOT_FOUND = 404,
    PROBLEM_METHOD = 405,
    PROBLEM_TIMEOUT = 408,
    PROBLEM_CONFLICT = 409,
    PROBLEM_PRECONDITION = 412,
    PROBLEM_TOO_LARGE = 413,
    PROBLEM_UNSUPPORTED = 415,
    PROBLEM_UNUSABLE = 422,
    PROBLEM_TOO_MANY = 429,
    PROBLEM_INTERNAL = 500,
    PROBLEM_UNAVAILABLE = 503,
    PROBLEM_DISK_FULL = 507,
};

struct problem {
    enum problem_status status;
    char detail[768]; /* the cause and the cure; always valid UTF-8 */
    char path[256];   /* JSON path of the mistake, or empty */
    int line, column; /* place of a syntax error, or 0 */
    int retry_after;  /* seconds, or 0 */
};

/* Each of these returns false, so that a failure is one statement. */
bool problem_set(struct problem *problem, enum problem_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Adds context: the detail becomes "<prefix>: <detail>". */
bool problem_prefix(struct problem *problem, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool problem_no_memory(struct problem *problem);
bool problem_stopping(struct problem *problem);

/* A new problem document: type, title, status, detail, and path, line and column when known. */
json_t *problem_to_json(const struct problem *problem);
/* The reverse, safe on a document of any shape. */
void problem_from_json(struct problem *problem, const json_t *document);
