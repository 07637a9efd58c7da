#include "base/warnings.h"
#include "tests/unit/unit.h"

#include <stdlib.h>

TEST(warnings_keep_their_order_and_come_once)
{
    struct warnings warnings = {0}, copy = {0};
    warnings_add(&warnings, "source %s is down", "a");
    warnings_add(&warnings, "bad \xff byte");
    warnings_add(&warnings, "source a is down");
    json_t *array = warnings_to_json(&warnings);
    char *text = json_dumps(array, JSON_COMPACT);
    CHECK_TEXT(text, "[\"source a is down\",\"bad ? byte\"]");

    CU_ASSERT(!warnings_equal(&copy, &warnings));
    warnings_add_json(&copy, array);
    CU_ASSERT(warnings_equal(&copy, &warnings));
    for (int i = 0; i < 100; i++)
        warnings_add(&copy, "%d", i);
    CHECK_INT(copy.count, 32);
    free(text);
    json_decref(array);
    warnings_free(&warnings);
    warnings_free(&copy);
}
