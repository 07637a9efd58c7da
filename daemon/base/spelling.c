#include "base/spelling.h"

#include "base/buffer.h"

#include <ctype.h>
#include <string.h>

#define LONGEST 64
#define MOST_LISTED 12

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edits between two words, where swapping neighbours is one edit. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t rows = strnlen(a, LONGEST), columns = strnlen(b, LONGEST);
    uint8_t cost[LONGEST + 1][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = smaller(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = smaller(best, cost[i - 1][j - 1] + (same(a[i - 1], b[j - 1]) ? 0U : 1U));
            }
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
                best = smaller(best, cost[i - 2][j - 2] + 1U);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[rows][columns];
}

const char *spelling_nearest(const char *word, const char *const *valid)
{
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (; *valid; valid++) {
        size_t score = 2 * edit_distance(word, *valid);
        /* An abbreviation, such as "bright", is as good as a near miss. */
        if (strlen(word) >= 3 && strcasestr(*valid, word))
            score = smaller(score, 3);
        if (score < least) {
            least = score;
            nearest = *valid;
        }
    }
    return nearest;
}

bool spelling_unknown(struct problem *problem, enum problem_status status, const char *what,
                      const char *word, const char *const *valid)
{
    const char *nearest = spelling_nearest(word, valid);
    if (!nearest)
        return problem_set(problem, status, "unknown %s \"%.80s\"; there is none here", what, word);

    size_t count = 0;
    while (valid[count])
        count++;
    struct buffer list = {0};
    for (size_t i = 0; count > 1 && count <= MOST_LISTED && i < count; i++)
        buffer_printf(&list, "%s%s", i == 0 ? " The choices are: " : ", ", valid[i]);
    problem_set(problem, status, "unknown %s \"%.80s\"; did you mean \"%s\"?%s", what, word,
                nearest, buffer_text(&list));
    buffer_free(&list);
    return false;
}
