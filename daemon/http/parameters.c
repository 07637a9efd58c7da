#include "http/parameters.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"
#include "base/spelling.h"
#include "base/text.h"

#include <microhttpd.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_WAIT_MS DAY_MS

static bool refuse_unknown(const char *name, const char *const *names, struct problem *problem)
{
    if (strcasestr(name, "token"))
        return problem_set(problem, PROBLEM_MALFORMED,
                           "a token does not belong in a URL or a form; send the header "
                           "\"Authorization: Bearer TOKEN\"");
    if (!names[0])
        return problem_set(problem, PROBLEM_MALFORMED,
                           "unknown parameter \"%.80s\"; this route takes none", name);
    return spelling_unknown(problem, PROBLEM_MALFORMED, "parameter", name, names);
}

static bool refuse_repeat(const char *name, struct problem *problem)
{
    return problem_set(problem, PROBLEM_MALFORMED, "%s is given twice; give it once", name);
}

static bool set_wait(struct parameters *parameters, const char *value, struct problem *problem)
{
    int64_t ms;
    if (!calendar_parse_duration(value, &ms, problem) || ms > LONGEST_WAIT_MS)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "wait is \"%.80s\", but must be seconds or a duration of up to a day, "
                           "such as 60 or 5m",
                           value);
    if (parameters->waits && ms != parameters->wait_ms)
        return refuse_repeat("wait", problem);
    parameters->waits = true;
    parameters->wait_ms = ms;
    return true;
}

bool parameters_add(struct parameters *parameters, const char *name, const char *value, size_t size,
                    struct problem *problem)
{
    const char *names[PARAMETER_NAMES_MAX];
    parameter_names(parameters->groups, names);
    const int index = text_choice(name, names);
    if (index < 0)
        return refuse_unknown(name, names, problem);
    name = names[index];
    if (strlen(value) != size || text_valid_length(value, size) != size)
        return problem_set(problem, PROBLEM_MALFORMED, "%s must be UTF-8 text with no NUL", name);
    if (strcmp(name, "wait") == 0)
        return set_wait(parameters, value, problem);
    if (strcmp(json_member_text(parameters->values, name, value), value) != 0)
        return refuse_repeat(name, problem);
    if (!parameters->values)
        parameters->values = json_object();
    return json_object_set_new(parameters->values, name, json_string(value)) == 0 ||
           problem_no_memory(problem);
}

bool parameters_add_encoded(struct parameters *parameters, const char *name, const char *value,
                            struct problem *problem)
{
    if (!name[0] && !value[0])
        return true; /* a stray & */
    char *plain_name = strdup(name), *plain_value = strdup(value);
    bool ok = plain_name && plain_value;
    if (ok) {
        const size_t name_size = MHD_http_unescape(plain_name);
        const size_t size = MHD_http_unescape(plain_value);
        ok = parameters_add(parameters, name_size == strlen(plain_name) ? plain_name : name,
                            plain_value, size, problem);
    } else {
        problem_no_memory(problem);
    }
    free(plain_name);
    free(plain_value);
    return ok;
}

bool parameters_start_form(const struct parameters *parameters, const char *text)
{
    const char *names[PARAMETER_NAMES_MAX];
    parameter_names(parameters->groups, names);
    for (const char **name = names; *name; name++)
        if (strncasecmp(text, *name, strlen(*name)) == 0 && text[strlen(*name)] == '=')
            return true;
    return false;
}

bool parameters_add_form(struct parameters *parameters, char *form, struct problem *problem)
{
    for (char *plus = form; (plus = strchr(plus, '+'));)
        *plus = ' ';
    for (char *value; (value = strsep(&form, "&"));) {
        const char *name = strsep(&value, "=");
        if (!parameters_add_encoded(parameters, name, value ? value : "", problem))
            return false;
    }
    return true;
}
