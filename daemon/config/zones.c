#include "config/zones.h"

#include "base/calendar.h"
#include "base/file.h"
#include "base/spelling.h"
#include "base/text.h"

#include <string.h>

#define ZONE_SOURCE "/usr/share/zoneinfo/tzdata.zi"
#define MOST_ZONES 1024

/* Lines of the source are "Z NAME ..." for a zone and "L TARGET NAME" for another name of one. */
static void collect_names(char *source, const char **names)
{
    for (size_t count = 0; source && count < MOST_ZONES;) {
        char *line = strsep(&source, "\n");
        const char *kind = strsep(&line, " "), *first = strsep(&line, " ");
        const char *name = strcmp(kind, "Z") == 0 ? first : strcmp(kind, "L") == 0 ? line : NULL;
        if (name)
            names[count++] = name;
    }
}

bool zone_resolve(const char *typed, char zone[ZONE_NAME_SIZE], struct problem *problem)
{
    text_copy(zone, ZONE_NAME_SIZE, typed);
    for (char *space; (space = strchr(zone, ' '));)
        *space = '_';
    if (calendar_zone_exists(zone))
        return true;

    const char *names[MOST_ZONES + 1] = {0};
    struct buffer source = {0};
    if (file_read(ZONE_SOURCE, 1 << 22, &source, problem))
        collect_names((char *)source.data, names);
    const int index = text_choice(zone, names);
    const bool found = index >= 0 && calendar_zone_exists(names[index]);
    if (found)
        text_copy(zone, ZONE_NAME_SIZE, names[index]);
    else if (index < 0 && names[0])
        spelling_unknown(problem, PROBLEM_MALFORMED, "time zone", typed, names);
    else
        problem_set(problem, PROBLEM_MALFORMED,
                    "the time zone \"%.80s\" is not installed; install tzdata, or tzdata-legacy "
                    "for an old name",
                    typed);
    buffer_free(&source);
    return found;
}
