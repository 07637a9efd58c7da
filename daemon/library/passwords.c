#include "library/passwords.h"

#include "base/text.h"
#include "base/url_password.h"

/* Appends the path of the first. */
static bool find(const json_t *value, struct buffer *path)
{
    const size_t size = path->size;
    const char *key;
    size_t index;
    json_t *member;
    json_object_foreach ((json_t *)value, key, member) {
        if (text_choice(key, (const char *const[]){"text", "content", NULL}) < 0 &&
            buffer_printf(path, ".%s", key) && find(member, path))
            return true;
        path->size = size;
    }
    json_array_foreach (value, index, member) {
        if (buffer_printf(path, "[%zu]", index) && find(member, path))
            return true;
        path->size = size;
    }
    return json_is_string(value) && url_has_password(json_string_value(value));
}

bool passwords_refuse(const json_t *document, struct problem *problem)
{
    struct buffer path = {0};
    buffer_printf(&path, "$");
    const bool found = find(document, &path);
    if (found) {
        problem_set(problem, PROBLEM_UNUSABLE,
                    "%.200s: the password in this URL would be readable by all who can read the "
                    "dashboard; fetch it as a source, such as one of the type image, and write "
                    "{secret:NAME} for a [secret:NAME] section of the configuration",
                    buffer_text(&path));
        text_copy(problem->path, sizeof problem->path, buffer_text(&path));
    }
    buffer_free(&path);
    return !found;
}
