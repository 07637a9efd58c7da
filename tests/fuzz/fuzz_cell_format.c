/* The first line is a number, and the rest one of Excel's format codes. */
#include "base/amount.h"
#include "base/text.h"
#include "render/sources/sheet/format.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct formatter formatter;
    char *text = strndup((const char *)data, size), *code = text;
    struct amount amount;
    struct buffer shown = {0};
    if (!formatter.language)
        formatter = formatter_for("de");
    text_make_valid(text);
    if (amount_read(strsep(&code, "\n"), '.', &amount) && code) {
        format_number(&formatter, amount.value, code, &shown);
        if (text_valid_length(buffer_text(&shown), shown.size) < shown.size)
            abort();
    }
    buffer_free(&shown);
    free(text);
    return 0;
}
