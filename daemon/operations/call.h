/* What an operation's function takes and gives. It knows no front. */
#pragma once

#include "library/revision.h"

#include <stdint.h>

struct sign;

/* All of it is borrowed. */
struct call {
    struct sign *sign;
    const char *name;                 /* of a display, an asset or a dashboard; not yet checked */
    int64_t id;                       /* of a job */
    const json_t *parameters;         /* an object without "wait", or NULL */
    const struct spool *body;         /* may be empty; NULL only if the operation takes none */
    struct precondition precondition; /* heeded by a change with OPERATION_TAGGED */
    bool may_only_read;               /* the asker: what is private is taken out of the answer */
};

/* The row's answer says which members are filled. */
struct result {
    json_t *document;
    struct buffer png;
    struct spool file;
    bool created;       /* the name was new */
    char tag[TAG_SIZE]; /* with OPERATION_TAGGED: of what was read or stored */
};
#define RESULT_EMPTY ((struct result){.file = {.fd = -1}})

/* Thread-safe. A refused call changes nothing. Failing with no problem set means no memory. */
typedef bool operation_function(const struct call *call, struct result *result,
                                struct problem *problem);
typedef bool operation_check(const struct call *call, struct problem *problem);

/* Takes the reference to `document`. False for NULL. */
bool result_set(struct result *result, json_t *document);
/* Leaves the result empty and usable. */
void result_free(struct result *result);
