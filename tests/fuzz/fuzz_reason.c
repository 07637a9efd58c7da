/* The body of an error, which the daemon itself reads; and the same as a link to a sheet. */
#include "base/text.h"
#include "sources/fetch/reason.h"
#include "sources/sheet_link.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer body = {0};
    char reason[REASON_SIZE];
    json_t *hidden = json_pack("[s]", "sesame");
    buffer_append(&body, data, size);
    reason_find(&body, 429, hidden, reason);
    if (strstr(reason, "sesame") || strchr(reason, '\n') ||
        text_valid_length(reason, strlen(reason)) < strlen(reason))
        abort();
    sheet_link_complete(NULL, &body);
    json_decref(hidden);
    buffer_free(&body);
    return 0;
}
