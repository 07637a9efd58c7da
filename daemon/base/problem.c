#include "base/problem.h"

#include "base/json.h"
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const struct {
    enum problem_status status;
    const char *title;
} titles[] = {
    {PROBLEM_MALFORMED, "Bad Request"},
    {PROBLEM_UNAUTHORIZED, "Unauthorized"},
    {PROBLEM_FORBIDDEN, "Forbidden"},
    {PROBLEM_NOT_FOUND, "Not Found"},
    {PROBLEM_METHOD, "Method Not Allowed"},
    {PROBLEM_TIMEOUT, "Request Timeout"},
    {PROBLEM_CONFLICT, "Conflict"},
    {PROBLEM_PRECONDITION, "Precondition Failed"},
    {PROBLEM_TOO_LARGE, "Content Too Large"},
    {PROBLEM_UNSUPPORTED, "Unsupported Media Type"},
    {PROBLEM_UNUSABLE, "Unprocessable Content"},
    {PROBLEM_TOO_MANY, "Too Many Requests"},
    {PROBLEM_INTERNAL, "Internal Server Error"},
    {PROBLEM_UNAVAILABLE, "Service Unavailable"},
    {PROBLEM_DISK_FULL, "Insufficient Storage"},
};

static const char *title_of(int64_t status)
{
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        if (titles[i].status == status)
            return titles[i].title;
    return NULL;
}

bool problem_set(struct problem *problem, enum problem_status status, const char *format, ...)
{
    /* Built aside, since an argument may point into the problem itself. */
    struct problem fresh = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.detail, sizeof fresh.detail, format, arguments);
    va_end(arguments);
    text_make_valid(fresh.detail);
    *problem = fresh;
    return false;
}

bool problem_prefix(struct problem *problem, const char *format, ...)
{
    char prefix[sizeof problem->detail / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);

    struct problem joined;
    problem_set(&joined, problem->status, "%s: %s", prefix, problem->detail);
    memcpy(problem->detail, joined.detail, sizeof problem->detail);
    return false;
}

bool problem_no_memory(struct problem *problem)
{
    problem_set(problem, PROBLEM_UNAVAILABLE, "out of memory; try again, or with smaller input");
    problem->retry_after = 5;
    return false;
}

bool problem_stopping(struct problem *problem)
{
    problem_set(problem, PROBLEM_UNAVAILABLE, "epaperd is stopping; try again once it is back");
    problem->retry_after = 10;
    return false;
}

json_t *problem_to_json(const struct problem *problem)
{
    json_t *document = json_pack("{s:s, s:s?, s:i, s:o?}", "type", "about:blank", "title",
                                 title_of(problem->status), "status", (int)problem->status,
                                 "detail", json_text_or_null(problem->detail));
    if (problem->path[0])
        json_object_set_new(document, "path", json_text_or_null(problem->path));
    if (problem->line > 0) {
        json_object_set_new(document, "line", json_integer(problem->line));
        json_object_set_new(document, "column", json_integer(problem->column));
    }
    return document;
}

void problem_from_json(struct problem *problem, const json_t *document)
{
    const int64_t status = json_member_integer(document, "status", 0);
    problem_set(problem, title_of(status) ? (enum problem_status)status : PROBLEM_INTERNAL, "%s",
                json_member_text(document, "detail", "failed with no reason given"));
    text_copy(problem->path, sizeof problem->path, json_member_text(document, "path", ""));
    problem->line = (int)(json_member_integer(document, "line", 0) & INT32_MAX);
    problem->column = (int)(json_member_integer(document, "column", 0) & INT32_MAX);
}
