#include "operations/answers.h"

#include "base/calendar.h"
#include "base/spelling.h"
#include "operations/describe.h"

#include <stdlib.h>

struct display *call_display(const struct call *call, struct problem *problem)
{
    struct display *display = displays_find(call->sign->displays, call->name);
    if (display)
        return display;
    const struct config *config = sign_config(call->sign);
    const char **names = calloc(config->display_count + 1, sizeof *names);
    for (size_t i = 0; names && i < config->display_count; i++)
        names[i] = config->displays[i].name;
    if (names)
        spelling_unknown(problem, PROBLEM_NOT_FOUND, "display", call->name, names);
    else
        problem_no_memory(problem);
    free(names);
    config_release(config);
    return NULL;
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
