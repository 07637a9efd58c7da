#include "operations/call.h"

bool result_set(struct result *result, json_t *document)
{
    result->document = document;
    return document != NULL;
}

void result_free(struct result *result)
{
    json_decref(result->document);
    buffer_free(&result->png);
    spool_close(&result->file);
    *result = RESULT_EMPTY;
}
