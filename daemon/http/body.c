#include "http/body.h"

#include <string.h>

#define DECIDING_BYTES 1024

static bool pass_on(struct body *body, const void *data, size_t size, struct problem *problem)
{
    return body->kind == BODY_RAW ? spool_append(body->content, data, size, problem)
                                  : multipart_feed(body->multipart, data, size, problem);
}

static bool decide(struct body *body, struct problem *problem)
{
    /* The same bytes decide however the network cut the body up. */
    char head[DECIDING_BYTES + 1], boundary[MULTIPART_BOUNDARY_MAX + 1];
    const size_t length = strnlen(buffer_text(&body->held), DECIDING_BYTES);
    memcpy(head, buffer_text(&body->held), length);
    head[length] = '\0';

    if (parameters_start_form(body->parameters, head)) {
        body->kind = BODY_URL_ENCODED;
        return true;
    }
    body->kind = BODY_RAW;
    if (multipart_detect(head, body->content_type, boundary)) {
        body->kind = BODY_MULTIPART;
        body->multipart = multipart_create(boundary, body->content, body->parameters);
        if (!body->multipart)
            return problem_no_memory(problem);
    }
    const bool ok = pass_on(body, body->held.data, body->held.size, problem);
    buffer_free(&body->held);
    return ok;
}

bool body_feed(struct body *body, const void *data, size_t size, struct problem *problem)
{
    if (body->kind == BODY_RAW || body->kind == BODY_MULTIPART)
        return pass_on(body, data, size, problem);
    if (!buffer_append(&body->held, data, size))
        return problem_no_memory(problem);
    if (body->kind == BODY_UNDECIDED && body->held.size >= DECIDING_BYTES && !decide(body, problem))
        return false;
    return body->held.size <= FORM_BYTES_MAX ||
           problem_set(problem, PROBLEM_TOO_LARGE,
                       "the form exceeds %zu KiB; send the content itself as the body",
                       FORM_BYTES_MAX >> 10);
}

bool body_finish(struct body *body, struct problem *problem)
{
    if (body->kind == BODY_UNDECIDED && body->held.size > 0 && !decide(body, problem))
        return false;
    if (body->kind == BODY_MULTIPART)
        return multipart_finish(body->multipart, problem);
    if (body->kind != BODY_URL_ENCODED)
        return true;
    if (strlen(buffer_text(&body->held)) != body->held.size)
        return problem_set(problem, PROBLEM_MALFORMED, "a form must be text with no NUL");
    return parameters_add_form(body->parameters, (char *)body->held.data, problem);
}

void body_free(struct body *body)
{
    buffer_free(&body->held);
    multipart_free(body->multipart);
    body->multipart = NULL;
}
