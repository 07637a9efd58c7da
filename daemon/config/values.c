#include "config/values.h"

#include "base/calendar.h"
#include "base/file.h"
#include "base/spelling.h"
#include "base/text.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LARGEST_NAMED_FILE (1 << 20)

bool value_keep(struct loader *loader, const char *text, void *field)
{
    char **place = field;
    *place = arena_copy(loader->arena, text);
    return *place || problem_no_memory(loader->problem);
}

bool value_refuse(struct loader *loader, const char *value, const char *expected)
{
    return problem_set(loader->problem, PROBLEM_MALFORMED, "\"%.120s\" is not %s", value, expected);
}

int value_choose(struct loader *loader, const char *value, const char *const *choices)
{
    const int index = text_choice(value, choices);
    if (index < 0)
        spelling_unknown(loader->problem, PROBLEM_MALFORMED, "value", value, choices);
    return index;
}

bool read_boolean(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    return text_to_boolean(value, field) || value_refuse(loader, value, "\"yes\" or \"no\"");
}

bool read_count(struct loader *loader, const struct key *key, const char *value, void *field)
{
    return text_to_integer(value, key->least, key->most, field) ||
           problem_set(loader->problem, PROBLEM_MALFORMED,
                       "\"%.120s\" is not a whole number from %" PRId64 " to %" PRId64
                       ", written in digits alone",
                       value, key->least, key->most);
}

bool read_int(struct loader *loader, const struct key *key, const char *value, void *field)
{
    int64_t number;
    if (!read_count(loader, key, value, &number))
        return false;
    *(int *)field = (int)number;
    return true;
}

bool read_size(struct loader *loader, const struct key *key, const char *value, void *field)
{
    int64_t *bytes = field;
    if (!text_to_size(value, bytes))
        return value_refuse(loader, value, "a size, such as 4096, 512K or 64MiB");
    return (*bytes >= key->least && *bytes <= key->most) ||
           problem_set(loader->problem, PROBLEM_MALFORMED,
                       "%.120s is outside %" PRId64 " bytes to %" PRId64
                       " MiB; a number with no unit counts bytes",
                       value, key->least, key->most >> 20);
}

bool read_duration(struct loader *loader, const struct key *key, const char *value, void *field)
{
    int64_t *ms = field;
    if (!calendar_parse_duration(value, ms, loader->problem))
        return false;
    char least[TIME_TEXT_SIZE], most[TIME_TEXT_SIZE];
    calendar_format_duration(key->least, least);
    calendar_format_duration(key->most, most);
    return (*ms >= key->least && *ms <= key->most) ||
           problem_set(loader->problem, PROBLEM_MALFORMED, "%.120s is outside %s to %s", value,
                       least, most);
}

bool read_prose(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    return value_keep(loader, value, field);
}

bool read_host(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    if (strpbrk(value, "/ \t@,?"))
        return value_refuse(loader, value,
                            "one host's name or address, such as example.org, with no scheme");
    return value_keep(loader, value, field);
}

bool read_path(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    char *path = value[0] == '/' ? arena_copy(loader->arena, value)
                                 : arena_printf(loader->arena, "%s/%s", loader->directory, value);
    if (!path) {
        problem_no_memory(loader->problem);
        return false;
    }
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        path[--length] = '\0';
    *(char **)field = path;
    if (strncmp(value, "~/", 2) == 0)
        return value_refuse(loader, value, "a path that a service can follow; write it in full");
    /* Room is left for the names of files inside it. */
    return length <= PATH_MAX - 256 || value_refuse(loader, value, "short enough for a path");
}

bool read_readable_path(struct loader *loader, const struct key *key, const char *value,
                        void *field)
{
    char **path = field;
    struct stat status;
    if (!read_path(loader, key, value, path))
        return false;
    if (stat(*path, &status) != 0 || access(*path, R_OK) != 0)
        return file_problem(loader->problem, "read", *path);
    return S_ISREG(status.st_mode) || value_refuse(loader, *path, "a regular file");
}

bool read_file_text(struct loader *loader, const struct key *key, const char *value, void *field)
{
    char *path = NULL;
    struct buffer bytes = {0}, text = {0};
    bool ok = read_readable_path(loader, key, value, &path) &&
              file_read(path, LARGEST_NAMED_FILE, &bytes, loader->problem) &&
              (text_decode(bytes.data, bytes.size, NULL, &text, loader->problem) ||
               problem_prefix(loader->problem, "%s", path));
    if (ok && strspn(buffer_text(&text), " \t\r\n") == strlen(buffer_text(&text)))
        ok = problem_set(loader->problem, PROBLEM_MALFORMED, "%s is empty", path);
    ok = ok && value_keep(loader, buffer_text(&text), field);
    buffer_free(&bytes);
    buffer_free(&text);
    return ok;
}

bool read_file_line(struct loader *loader, const struct key *key, const char *value, void *field)
{
    char **line = field;
    if (!read_file_text(loader, key, value, line))
        return false;
    *line = text_trim(*line);
    return ((*line)[0] && !strpbrk(*line, "\r\n")) ||
           problem_set(loader->problem, PROBLEM_MALFORMED, "%s must hold exactly one line", value);
}

static bool split(struct loader *loader, const char *value, const char *separators, void *field)
{
    char *rest = arena_copy(loader->arena, value);
    char **parts = arena_alloc(loader->arena, (strlen(value) / 2 + 2) * sizeof *parts);
    if (!rest || !parts)
        return problem_no_memory(loader->problem);
    *(char ***)field = parts;
    while (rest) {
        char *part = text_trim(strsep(&rest, separators));
        if (part[0])
            *parts++ = part;
    }
    return true;
}

bool read_list(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    return split(loader, value, ",\"", field);
}

bool read_words(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    return split(loader, value, ",; \t\"'", field);
}
