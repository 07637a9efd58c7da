/*
 * All that can be asked of a sign. An operation is a row of table.c and a function; its HTTP route,
 * its MQTT topic and its part of the API description follow from the row.
 */
#pragma once

#include "operations/call.h"
#include "operations/parameters.h"

/* The least that the asker must hold. A row that does not say gets the strictest. */
enum permission { PERMISSION_FULL, PERMISSION_READ, PERMISSION_OPEN };

/* What an operation may wait for, so that a front can keep one kind from holding up another. */
enum lane { LANE_DISK, LANE_RENDER, LANE_FETCH, LANE_QUICK /* nothing: it reads memory */ };

enum input {
    INPUT_NONE,
    INPUT_CONTENT,  /* a picture or a layout, unless a parameter names the content */
    INPUT_FILE,     /* any bytes */
    INPUT_DOCUMENT, /* JSON */
};

/* What the function leaves in its result. */
enum answer_kind {
    ANSWER_DOCUMENT,
    ANSWER_STATUS,  /* the document is a display's status */
    ANSWER_STORED,  /* a document, and `created` */
    ANSWER_DELETED, /* nothing */
    ANSWER_QUEUED,  /* the document is a new job, which a front may wait for */
    ANSWER_JOB,     /* the same for a job that was there already */
    ANSWER_PICTURE, /* `png` */
    ANSWER_PREVIEW, /* `png`, and a document with its "warnings" */
    /* The schema of the rest is a media type. */
    ANSWER_FILE, /* `file`, and a document with its "media_type" */
    /* No function gives these; a front serves them by itself. */
    ANSWER_TEXT,
    ANSWER_PAGE,
    ANSWER_STREAM,
};

struct answer {
    enum answer_kind kind;
    const char *schema, *help; /* unless the kind says it all. Schemas are in schemas.json */
};

enum operation_trait {
    OPERATION_SHOWS = 1,      /* puts content on the glass, so a late copy must yield to a job */
    OPERATION_DISPOSABLE = 2, /* not worth running once the asker has left */
    OPERATION_FREQUENT = 4,   /* may come every few seconds, and doing it twice does no harm */
    OPERATION_QUOTA = 8,      /* may find no room for a reason that no wait will mend */
    OPERATION_TAGGED = 16,    /* reads or changes a document that has a tag */
    OPERATION_LIVE = 32,      /* its answer may change while that tag stays */
};

/* Operations with this topic share it: the payload is the name of one. */
#define COMMAND_TOPIC "command/set"

struct operation {
    const char *name;
    operation_function *run;
    operation_check *check; /* if set: quick, and refuses a call before its body arrives */
    enum permission permission;
    enum lane lane;
    unsigned traits; /* enum operation_trait */

    unsigned parameters; /* enum parameter_group */
    /* The parameter that a bare text gives, as in "pin NAME"; or NULL. */
    const char *argument;
    /* The operation that is meant by an empty payload, or by `blank`, which is no name; or NULL. */
    const char *opposite, *blank;
    enum input input;
    const char *input_schema; /* of an INPUT_DOCUMENT */
    struct answer answer;

    const char *method, *path; /* NULL without a route. The path may hold one {name} or {id} */
    const char *topic;         /* below a display's, with "+" for the name; or NULL */

    const char *tag, *summary;
    const char *details; /* may be NULL */
    const char *id;      /* OpenAPI's operationId, unless that is the name in camelCase */
};

extern const struct operation operations[];
extern const size_t operation_count;

/* NULL when there is none of this name. */
const struct operation *operation_find(const char *name);
/* The row's lane, or the network's when a parameter makes a render fetch. */
enum lane operation_lane(const struct operation *operation, const json_t *parameters);
/* Fills `result` for the caller to free. On failure it is empty and the problem is set. */
bool operation_run(const struct operation *operation, const struct call *call,
                   struct result *result, struct problem *problem);
/* For a front's own needs: the new document that the named operation answers, or NULL. */
json_t *operation_ask(const char *name, const struct call *call, struct problem *problem);
/* The same when the cause of a failure does not matter. */
json_t *operation_read(const char *name, const struct call *call);
