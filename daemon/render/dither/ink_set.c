#include "render/dither/ink_set.h"

#include <limits.h>
#include <stdbool.h>

/* A colour with less cast than this is not worth a solid coloured ink. */
enum { LEAST_CAST = 36 };

struct ink_set ink_set_start(uint32_t black_look, uint32_t white_look)
{
    return (struct ink_set){.count = 2,
                            .pure = {COLOUR_WHITE, COLOUR_BLACK},
                            .look = {white_look, black_look},
                            .index = {INK_WHITE, INK_BLACK}};
}

void ink_set_add(struct ink_set *inks, uint8_t index, uint32_t pure, uint32_t look)
{
    int rank = inks->count++;
    do {
        inks->pure[rank] = inks->pure[rank - 1];
        inks->look[rank] = inks->look[rank - 1];
        inks->index[rank] = inks->index[rank - 1];
        rank--;
    } while (rank > 1 && colour_luma(inks->look[rank - 1]) < colour_luma(look));
    inks->pure[rank] = pure;
    inks->look[rank] = look;
    inks->index[rank] = index;
}

/* The dot product of two colours with their greys taken out. */
static int64_t chroma_product(uint32_t a, uint32_t b)
{
    int product = 0, sum_a = 0, sum_b = 0;
    for (int c = 0; c < CHANNELS; c++) {
        product += colour_channel(a, c) * colour_channel(b, c);
        sum_a += colour_channel(a, c);
        sum_b += colour_channel(b, c);
    }
    return 3 * product - sum_a * sum_b;
}

/* Within 39 degrees, where the squared cosine is 3/5. */
static bool similar_hue(uint32_t a, uint32_t b)
{
    const int64_t product = chroma_product(a, b);
    return product > 0 && 5 * product * product >= 3 * chroma_product(a, a) * chroma_product(b, b);
}

static int squared_distance(uint32_t a, uint32_t b)
{
    int sum = 0;
    for (int c = 0; c < CHANNELS; c++) {
        const int difference = colour_channel(a, c) - colour_channel(b, c);
        sum += difference * difference;
    }
    return sum;
}

int ink_set_nearest(const struct ink_set *inks, uint32_t colour, int excluded)
{
    const bool coloured = colour_cast(colour) >= LEAST_CAST;
    int nearest = RANK_WHITE, least = INT_MAX;
    for (int rank = 0; rank < inks->count; rank++) {
        if (rank == excluded)
            continue;
        int distance = squared_distance(colour, inks->pure[rank]);
        if (rank != RANK_WHITE && rank != rank_of_black(inks)) {
            if (!coloured || !similar_hue(colour, inks->pure[rank]))
                continue;
            const int to_look = squared_distance(colour, inks->look[rank]);
            distance = to_look < distance ? to_look : distance;
        }
        if (distance < least) {
            least = distance;
            nearest = rank;
        }
    }
    return nearest;
}
