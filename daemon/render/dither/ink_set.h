/* The inks that one picture may use. */
#pragma once

#include "drivers/ink.h"
#include "render/dither/colour.h"

/* An ink's place in the set is its rank. White is first, black last, and the rest light to dark. */
struct ink_set {
    int count;
    uint32_t pure[INKS_MAX]; /* what a designer writes to get the ink, such as 0xff0000 */
    uint32_t look[INKS_MAX]; /* what it looks like */
    uint8_t index[INKS_MAX]; /* in the palette */
};

enum { RANK_WHITE = 0, RANK_NONE = -1 };

static inline int rank_of_black(const struct ink_set *inks)
{
    return inks->count - 1;
}

/* Black and white alone. */
struct ink_set ink_set_start(uint32_t black_look, uint32_t white_look);
void ink_set_add(struct ink_set *inks, uint8_t index, uint32_t pure, uint32_t look);
/* The rank that best stands alone for a colour, `excluded` aside. A grey gets black or white. */
int ink_set_nearest(const struct ink_set *inks, uint32_t colour, int excluded);
