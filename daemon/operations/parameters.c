#include "operations/parameters.h"

#include "base/render_options.h"
#include "base/text.h"
#include "schedule/queue.h"

#define CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})
#define RANGE(from, to) .least = #from, .most = #to
#define PARAMETER(group_, name_, type_, ...)                                                       \
    {                                                                                              \
        .group = PARAMETERS_##group_, .name = name_, .type = type_, .help = __VA_ARGS__            \
    }

static const struct parameter parameters[] = {
    PARAMETER(WAIT, "wait", "string",
              "Reply when the job ends (200) or this time is up (202). Seconds or a duration, up "
              "to a day.",
              .example = "60"),

    PARAMETER(SCHEDULE, "mode", "string",
              "replace: the newest job wins. queue: each is shown, in order.",
              CHOICES("replace", "queue"), .fallback = "replace"),
    PARAMETER(SCHEDULE, "priority", "integer", "Higher goes first, and ends a lower job's hold.",
              RANGE(0, 9), .fallback = "5"),
    PARAMETER(SCHEDULE, "at", "string",
              "Not before this time: RFC 3339, or local time in the sign's zone."),
    PARAMETER(JOB, "expires", "string", "Not started after this time. An alert also ends then."),
    PARAMETER(SCHEDULE, "hold", "string",
              "How long the picture keeps the playlist off (15 min unless given) and, when given, "
              "queue jobs too."),
    PARAMETER(JOB, "key", "string",
              "Makes a retry safe: while a job with this key is known, it is returned and nothing "
              "is added."),
    PARAMETER(JOB, "label", "string", "A name for the job in the history."),

    PARAMETER(CONTENT, "url", "string", "In place of a body: fetch this http or https URL.",
              .fetches = true),
    PARAMETER(CONTENT, "asset", "string", "In place of a body: a stored picture."),
    PARAMETER(CONTENT, "dashboard", "string", "In place of a body: a stored dashboard."),
    PARAMETER(CONTENT, "job", "integer", "In place of a body: the picture of an earlier job."),
    PARAMETER(CONTENT, "text", "string", "In place of a body: a message, as large as fits."),
    PARAMETER(CONTENT, "pattern", "string", "In place of a body: the test pattern.",
              CHOICES("test")),

    PARAMETER(CONTENT, "fit", "string", "How a picture fills the display.", .choices = fit_names,
              .fallback = "contain"),
    PARAMETER(CONTENT, "rotate", "integer", "Clockwise.", CHOICES("0", "90", "180", "270"),
              .fallback = "0"),
    PARAMETER(CONTENT, "dither", "string", "How tones become inks.", .choices = dither_method_names,
              .fallback = "auto"),
    PARAMETER(CONTENT, "brightness", "number", "A factor.", RANGE(0, 4), .fallback = "1"),
    PARAMETER(CONTENT, "contrast", "number", "A factor.", RANGE(0, 4), .fallback = "1"),
    PARAMETER(CONTENT, "saturation", "number", "A factor.", RANGE(0, 4), .fallback = "1"),
    PARAMETER(CONTENT, "sharpen", "number", "0 is off.", RANGE(0, 4), .fallback = "0"),
    PARAMETER(CONTENT, "background", "string",
              "Behind transparency and in the margins: an ink's name, or a colour such as ff8000.",
              .fallback = "white"),
    PARAMETER(CONTENT, "page", "integer", "Of a PDF.", .least = "1", .fallback = "1"),
    PARAMETER(CONTENT, "inks", "string", "Use only these inks, such as black,white."),

    PARAMETER(LIST, "state", "string", "Only jobs in this state.", .choices = job_state_names),
    PARAMETER(LIST, "limit", "integer", "At most this many.", RANGE(1, 10000), .fallback = "1000"),
    PARAMETER(LIST, "before", "integer", "Only jobs older than the one with this id."),

    PARAMETER(STRICT, "strict", "boolean",
              "Refuse a dashboard that cannot be drawn, where it would be stored with warnings.",
              .fallback = "false"),

    PARAMETER(CANCEL, "job", "string", "The job's id, or key= and its key.", .required = true),

    PARAMETER(PIN, "dashboard", "string", "The dashboard to show.", .required = true),
};
_Static_assert(COUNT_OF(parameters) < PARAMETER_NAMES_MAX, "raise PARAMETER_NAMES_MAX");

const struct parameter *parameter_next(unsigned groups, const struct parameter *previous)
{
    for (const struct parameter *each = previous ? previous + 1 : parameters;
         each < parameters + COUNT_OF(parameters); each++)
        if (groups & each->group)
            return each;
    return NULL;
}

void parameter_names(unsigned groups, const char *names[PARAMETER_NAMES_MAX])
{
    for (const struct parameter *each = NULL; (each = parameter_next(groups, each));)
        *names++ = each->name;
    *names = NULL;
}
