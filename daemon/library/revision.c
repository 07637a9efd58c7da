#include "library/revision.h"

#include "base/digest.h"
#include "base/text.h"

#include <string.h>

#define SEPARATORS ", \t"

bool revision_tag(const struct spool *content, char tag[TAG_SIZE], struct problem *problem)
{
    char digest[DIGEST_TEXT_SIZE];
    if (!digest_spool(content, digest, problem))
        return false;
    text_copy(tag, TAG_SIZE, digest);
    return true;
}

/*
 * A proxy that compresses a reply turns "TAG" into W/"TAG" or "TAG-gzip", and a shell drops the
 * quotes. Each still names the same content.
 */
static bool is_spelling_of(const char *item, const char *tag)
{
    item += strncmp(item, "W/", 2) == 0 ? 2 : 0;
    item += *item == '"';
    const size_t length = strcspn(item, "\"-" SEPARATORS);
    return length == strlen(tag) && strncmp(item, tag, length) == 0;
}

bool revision_is_listed(const char *list, const char *tag)
{
    for (size_t length; *(list += strspn(list, SEPARATORS)); list += length) {
        length = strcspn(list, SEPARATORS);
        if (length == 1 && *list == '*' ? strcmp(tag, TAG_OF_NOTHING) != 0
                                        : is_spelling_of(list, tag))
            return true;
    }
    return false;
}

bool revision_check(const struct precondition *precondition, const char *tag, const char *kind,
                    const char *name, struct problem *problem)
{
    if (precondition->if_match && !revision_is_listed(precondition->if_match, tag))
        return problem_set(problem, PROBLEM_PRECONDITION,
                           "the %s \"%s\" %s (If-Match); read it again, and repeat your change",
                           kind, name,
                           strcmp(tag, TAG_OF_NOTHING) == 0 ? "is not there, or no longer"
                                                            : "has changed since it was read");
    if (precondition->if_none_match && revision_is_listed(precondition->if_none_match, tag))
        return problem_set(problem, PROBLEM_PRECONDITION,
                           "the %s \"%s\" is already there (If-None-Match), and is left as it is",
                           kind, name);
    return true;
}
