#include "base/url_password.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define SECRET_OPENING "{secret:"

struct found {
    const char *scheme, *password;
    size_t scheme_length, length;
};

static const char *after_secret(const char *at)
{
    const char *end =
        strncmp(at, SECRET_OPENING, strlen(SECRET_OPENING)) == 0 ? strchr(at, '}') : NULL;
    return end ? end + 1 : at;
}

/* The first from `from` on. */
static bool find(const char *text, const char *from, struct found *found)
{
    for (const char *mark; (mark = strstr(from, "://")); from = mark + 1) {
        const char *scheme = mark, *login = mark + 1 + strspn(mark + 1, "/");
        while (scheme > text && isalpha((unsigned char)scheme[-1]))
            scheme--;
        /* A URL on its own may have spaces in it; one among other words ends at the first. */
        const bool alone = scheme == text + strspn(text, " ");
        const char *end = memrchr(login, '@', strcspn(login, alone ? "/?#\n" : "/?#\n\" "));
        const char *colon = login;
        while (end && colon < end && *(colon = after_secret(colon)) != ':')
            colon++;
        if (end && colon + 1 < end && after_secret(colon + 1) != end) {
            *found = (struct found){scheme, colon + 1, (size_t)(mark - scheme),
                                    (size_t)(end - colon - 1)};
            return true;
        }
    }
    return false;
}

bool url_has_password(const char *text)
{
    static const char *const schemes[] = {"http", "https", "webcal", "webcals"};
    struct found found;
    for (const char *from = text; find(text, from, &found); from = found.password)
        for (size_t i = 0; i < COUNT_OF(schemes); i++)
            if (strlen(schemes[i]) == found.scheme_length &&
                strncasecmp(found.scheme, schemes[i], found.scheme_length) == 0)
                return true;
    return false;
}

void url_hide_passwords(char *text)
{
    struct found found;
    for (const char *from = text; find(text, from, &found); from = found.password)
        memset(text + (found.password - text), '*', found.length);
}
