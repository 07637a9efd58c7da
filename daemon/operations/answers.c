#include "operations/answers.h"

#include "base/calendar.h"
#include "operations/describe.h"

struct display *call_display(const struct call *call, struct problem *problem)
{
    return displays_find(call->sign->displays, call->name, problem);
}

bool answer_status(struct display *display, struct result *result)
{
    struct display_status status;
    display_get_status(display, &status);
    const bool ok = result_set(result, describe_status(&status));
    status_free(&status);
    return ok;
}

void warn_of_pace(struct warnings *warnings, const char *what, int64_t interval_ms,
                  const struct display_config *settings)
{
    char asked[TIME_TEXT_SIZE], allowed[TIME_TEXT_SIZE];
    if (interval_ms >= settings->min_interval_ms)
        return;
    calendar_format_duration(interval_ms, asked);
    calendar_format_duration(settings->min_interval_ms, allowed);
    warnings_add(warnings,
                 "%s is %s, but the display \"%s\" rests for %s between refreshes "
                 "(min_interval), and changes no faster than that",
                 what, asked, settings->name, allowed);
}
