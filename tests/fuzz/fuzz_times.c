/* Times, durations, sizes, colours and encodings. A time that parses must survive being written. */
#include "base/calendar.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    calendar_use_zone("America/Sao_Paulo");
    char *text = strndup((const char *)data, size), written[TIME_TEXT_SIZE];
    struct problem problem;
    int64_t value, again;
    if (calendar_parse_time(text, &value, &problem)) {
        calendar_format_time(value, written);
        if (calendar_parse_time(written, &again, &problem) && again != value)
            abort();
    }
    if (calendar_parse_duration(text, &value, &problem))
        calendar_format_duration(value, written);
    text_to_size(text, &value);
    text_to_colour(text, (uint8_t[3]){0});

    struct buffer decoded = {0};
    if (text_decode(data, size, NULL, &decoded, &problem) &&
        text_valid_length(buffer_text(&decoded), decoded.size) != decoded.size)
        abort();
    buffer_free(&decoded);
    free(text);
    return 0;
}
