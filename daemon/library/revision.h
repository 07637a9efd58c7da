/* Tags tell a document's contents apart, so that a change can name the one it was made from. */
#pragma once

#include "base/spool.h"

/* A tag is the start of the content's digest, which `apply` relies on. */
#define TAG_SIZE 33
/* Of what can be read though nothing is stored: a display's playlist, a dashboard's data. */
#define TAG_OF_NOTHING "none"

/* Each is NULL, "*", or a list of tags as HTTP writes them. All zero lets any change through. */
struct precondition {
    const char *if_match, *if_none_match;
};

bool revision_tag(const struct spool *content, char tag[TAG_SIZE], struct problem *problem);
/* Whether such a list, or one ETag, names the tag. */
bool revision_is_listed(const char *list, const char *tag);
/* A 412 unless the precondition holds for the document whose tag is now `tag`. */
bool revision_check(const struct precondition *precondition, const char *tag, const char *kind,
                    const char *name, struct problem *problem);
