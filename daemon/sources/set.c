#include "sources/set.h"

#include "sources/definition.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct source_set {
    atomic_int references;
    bool whole;
    size_t count;
    struct definition definitions[];
};

bool source_set_parse(const json_t *written, const struct source_set **set, struct problem *problem)
{
    const size_t given = json_object_size(written);
    *set = NULL;
    if (!written || (json_is_object(written) && given == 0))
        return true;
    const size_t room = given < MOST_SOURCES ? given : MOST_SOURCES;
    struct source_set *made = calloc(1, sizeof *made + room * sizeof *made->definitions);
    if (!made)
        return problem_no_memory(problem);
    atomic_init(&made->references, 1);
    made->whole = json_is_object(written) && given == room;

    const char *name;
    json_t *member;
    json_object_foreach ((json_t *)written, name, member) {
        if (made->count < room &&
            !definition_parse(&made->definitions[made->count++], name, member)) {
            source_set_release(made);
            return problem_no_memory(problem);
        }
    }
    *set = made;
    return true;
}

const struct source_set *source_set_retain(const struct source_set *set)
{
    if (set)
        atomic_fetch_add(&((struct source_set *)set)->references, 1);
    return set;
}

void source_set_release(const struct source_set *set)
{
    struct source_set *owned = (struct source_set *)set;
    if (!owned || atomic_fetch_sub(&owned->references, 1) > 1)
        return;
    for (size_t i = 0; i < owned->count; i++)
        definition_free(&owned->definitions[i]);
    free(owned);
}

size_t source_set_count(const struct source_set *set)
{
    return set ? set->count : 0;
}

const struct definition *source_set_at(const struct source_set *set, size_t index)
{
    return &set->definitions[index];
}

const struct definition *source_set_find(const struct source_set *set, const char *name)
{
    for (size_t i = 0; i < source_set_count(set); i++)
        if (strcmp(set->definitions[i].name, name) == 0)
            return &set->definitions[i];
    return NULL;
}

bool source_set_is_whole(const struct source_set *set)
{
    return !set || set->whole;
}

bool source_set_has_picture(const struct source_set *set, const char *name, struct problem *problem)
{
    const struct definition *definition = source_set_find(set, name);
    return (definition && !definition->mistake && definition->kind->is_picture) ||
           problem_set(problem, PROBLEM_UNUSABLE, "there is no source \"%.80s\" of the type image",
                       name);
}
