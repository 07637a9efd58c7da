/* The scanner of {{ ... }} alone, which runs a thousand times as often as with jq behind it. */
#include "render/layout/expression/scan.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static void scan(const char *text, bool braced)
{
    const char *at = text;
    struct scanned scanned;
    struct problem problem = {0};
    if (scan_expression(&at, braced, &scanned, &problem)) {
        if (at > text + strlen(text))
            abort();
        json_t *steps = json_array();
        const char *rest = scan_leading_path(scanned.code->str, steps);
        json_decref(scan_literal_call(rest ? rest : scanned.code->str));
        json_decref(steps);
    } else if (!problem.detail[0]) {
        abort();
    }
    scan_free(&scanned);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* A layout's strings have been checked by then. */
    char *text = g_utf8_make_valid((const char *)data, (gssize)size);
    scan(text, true);
    scan(text, false);
    g_free(text);
    return 0;
}
