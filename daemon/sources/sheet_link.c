#include "sources/sheet_link.h"

#include <stdio.h>

#define ID_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

/* The last is the fragment's, which follows a change of tab. */
static const char *last_parameter(const char *text, const char *name)
{
    const char *value = NULL;
    for (const char *at = text; (at = strstr(at, name)); at++)
        if (at > text && strchr("?&#", at[-1]))
            value = at + strlen(name);
    return value;
}

void sheet_link_complete(const struct definition *definition, struct buffer *url)
{
    static const char *const pages[] = {"",         "edit",    "view",          "preview",
                                        "htmlview", "pubhtml", "pubhtml/sheet", NULL};
    static const char *const kept[] = {"gid=", "resourcekey="};
    const char *text = buffer_text(url), *site = strstr(text, "/spreadsheets/");
    const char *id = site ? strstr(site, "/d/") : NULL;
    (void)definition;
    if (!id || site > text + strcspn(text, "?#"))
        return;
    const bool is_published = strncmp(id, "/d/e/", 5) == 0;
    const char *rest = id + (is_published ? 5 : 3);
    rest += strspn(rest, ID_LETTERS);
    const char *named = rest + (*rest == '/');
    char page[24];
    snprintf(page, sizeof page, "%.*s", (int)strcspn(named, "?#"), named);
    if (text_choice(page, pages) < 0 && (strcmp(page, "pub") != 0 || strstr(rest, "output=")))
        return;

    /* Without the /u/1 that names one of the browser's accounts. */
    struct buffer export = {0};
    buffer_printf(
        &export, "%.*s/spreadsheets%.*s/%s", (int)(site - text), text, (int)(rest - id), id,
        is_published || strncmp(page, "pub", 3) == 0 ? "pub?output=csv" : "export?format=csv");
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        const char *value = last_parameter(rest, kept[i]);
        if (value)
            buffer_printf(&export, "&%s%.*s", kept[i], (int)strspn(value, ID_LETTERS), value);
    }
    buffer_free(url);
    *url = export;
}
