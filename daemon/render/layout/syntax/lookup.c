/* Finds elements, keys and words by any of their spellings. */
#include "base/spelling.h"
#include "render/layout/syntax/grammar.h"

#include <glib.h>
#include <string.h>

#define MOST_WORDS 24

static bool is_separator(char c)
{
    return c == '_' || c == '-' || c == ' ';
}

static bool same_letters(const char *word, const char *known, size_t length)
{
    for (const char *end = known + length;; word++, known++) {
        while (is_separator(*word))
            word++;
        while (known < end && is_separator(*known))
            known++;
        if (!*word || known == end)
            return !*word && known == end;
        if (g_ascii_tolower(*word) != g_ascii_tolower(*known))
            return false;
    }
}

bool grammar_same_word(const char *a, const char *b)
{
    return same_letters(a, b, strlen(b));
}

static bool is_called(const char *word, const char *name, const char *aliases)
{
    while (*aliases) {
        const size_t length = strcspn(aliases, " ");
        if (same_letters(word, aliases, length))
            return true;
        aliases += length + (aliases[length] == ' ');
    }
    return grammar_same_word(word, name);
}

bool grammar_is_comment(const char *key)
{
    return key[0] == '_' || g_str_has_prefix(key, "//") || strcmp(key, "id") == 0 ||
           strcmp(key, "comment") == 0;
}

bool grammar_find_element(const char *name, enum element *element, struct problem *problem)
{
    const char *names[ELEMENT_TYPES + 1] = {0};
    for (enum element i = 0; i < ELEMENT_TYPES; i++) {
        *element = i;
        names[i] = element_rules[i].name;
        if (is_called(name, names[i], element_rules[i].aliases))
            return true;
    }
    return spelling_unknown(problem, PROBLEM_UNUSABLE, "type", name, names);
}

/* Names the owner of a key that is spelled right but stands in the wrong place. */
static const char *owner_of(const char *name)
{
    for (enum key i = 0; i < KEY_COUNT; i++) {
        if (!grammar_same_word(name, key_rules[i].name))
            continue;
        const gint first = g_bit_nth_lsf(key_rules[i].elements, -1);
        return first < ELEMENT_KINDS ? element_rules[first].name : "the root";
    }
    return NULL;
}

bool grammar_find_key(const char *name, enum element element, bool root, enum key *key,
                      struct problem *problem)
{
    const uint32_t place = ON(element) | (root ? ON_ROOT : 0);
    const char *names[KEY_COUNT + 1];
    size_t count = 0;
    for (enum key i = 0; i < KEY_COUNT; i++) {
        if (!(key_rules[i].elements & place))
            continue;
        *key = i;
        if (is_called(name, key_rules[i].name, key_rules[i].aliases))
            return true;
        names[count++] = key_rules[i].name;
    }
    names[count] = NULL;
    const char *owner = owner_of(name);
    return problem_set(problem, PROBLEM_UNUSABLE,
                       "unknown key \"%.80s\" for %s%s%s%s; did you mean \"%s\"?", name,
                       element_rules[element].name, owner ? " (it is a key of " : "",
                       owner ? owner : "", owner ? ")" : "", spelling_nearest(name, names));
}

bool grammar_find_word(const char *name, const struct word *words, int *meaning,
                       struct problem *problem)
{
    const char *names[MOST_WORDS + 1] = {0};
    for (size_t i = 0; words[i].name && i < MOST_WORDS; i++) {
        *meaning = words[i].meaning;
        names[i] = words[i].name;
        if (grammar_same_word(name, names[i]))
            return true;
    }
    return spelling_unknown(problem, PROBLEM_UNUSABLE, "value", name, names);
}
