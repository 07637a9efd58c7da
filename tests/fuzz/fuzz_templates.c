/* Any string as a text with {{ ... }}, between two others that share its jq program. */
#include "base/json.h"
#include "tests/fuzz/layout_rig.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *template = strndup((const char *)data, size);
    json_t *layout = json_pack("{s:{s:[i, f, n], s:s}, s:[s, {s:o, s:i}, s]}", "data", "list", 1,
                               2.5, "time", "2026-07-01T10:00:00Z", "children", "{{ 1 + 1 }}",
                               "text", json_text_or_null(template), "repeat", 1, "{{ 2 + 2 }}");
    char *text = json_dumps(layout, 0);
    render_for_fuzzing((const uint8_t *)text, strlen(text), 88, 88);
    free(text);
    json_decref(layout);
    free(template);
    return 0;
}
