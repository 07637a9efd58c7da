/* A request's body as it arrives. Its first bytes say whether it is the content or a form. */
#pragma once

#include "http/multipart.h"

enum body_kind { BODY_UNDECIDED, BODY_RAW, BODY_MULTIPART, BODY_URL_ENCODED };

/* Set the first three members, and start the rest from zero. */
struct body {
    const char *content_type; /* may be NULL */
    struct spool *content;
    struct parameters *parameters;

    enum body_kind kind;
    struct buffer held; /* the start of the body, or all of a URL-encoded one */
    struct multipart *multipart;
};

bool body_feed(struct body *body, const void *data, size_t size, struct problem *problem);
bool body_finish(struct body *body, struct problem *problem);
/* The content and the parameters stay. */
void body_free(struct body *body);
