#include "operations/conceal.h"

#include "base/text.h"
#include "base/url_password.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_private_detail(const json_t *object, const char *key)
{
    static const char *const details[] = {"title", "location", "description", NULL};
    return json_is_true(json_object_get(object, "private")) &&
           (json_object_get(object, "start") || json_object_get(object, "done")) &&
           text_choice(key, details) >= 0;
}

/* The daemon parses no calendar, so any class but the plainly public counts. */
static bool is_calendar_with_secrets(const char *text)
{
    const char *at = strcasestr(text, "BEGIN:V");
    while (at && (at = strcasestr(at + 1, "CLASS")))
        if (strchr("\r\n", at[-1]) && strncasecmp(at, "CLASS:PUBLIC", strlen("CLASS:PUBLIC")) != 0)
            return true;
    return false;
}

static json_t *conceal_text(const json_t *string)
{
    const char *text = json_string_value(string);
    if (is_calendar_with_secrets(text))
        return json_string("(a calendar with private events)");
    if (!strstr(text, "://"))
        return json_incref((json_t *)string);
    char *copy = strdup(text);
    if (copy)
        url_hide_passwords(copy);
    json_t *hidden = json_string(copy);
    free(copy);
    return hidden;
}

json_t *conceal(const json_t *document)
{
    if (json_is_string(document))
        return conceal_text(document);
    json_t *copy = json_copy((json_t *)document), *member;
    const char *key;
    size_t index;
    bool ok = true;
    json_array_foreach (document, index, member)
        ok &= json_array_set_new(copy, index, conceal(member)) == 0;
    json_object_foreach ((json_t *)document, key, member)
        ok &= json_object_set_new(
                  copy, key, is_private_detail(document, key) ? json_null() : conceal(member)) == 0;
    if (ok)
        return copy;
    json_decref(copy);
    return NULL;
}
