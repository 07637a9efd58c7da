/*
 * All in linear light, scaled so that the black ink is 0 and the white ink 1. The coloured inks
 * stand in a ring around the grey axis. A colour is made of black, white and the two inks on
 * either side of its hue.
 */
#include "render/dither/mixes.h"

#include <math.h>
#include <stdbool.h>

/* Inks are duller than a screen, and a little more colour makes up for it. */
#define CHROMA_GAIN 1.12f
/* How far a colour that is too vivid gives up its lightness to keep its strength. */
#define VIVID_PULL 0.45f
/* Inks further apart than this (a cosine: 155 degrees) would mix to mud. */
#define WIDEST_SECTOR (-0.906f)
/* An ink with no neighbour fades out over this angle: 80 degrees. */
#define FADE_COSINE 0.174f
#define FADE_SINE 0.985f
/* Within this many nodes of an ink's pure colour, mixes lean toward that ink alone. */
enum { PURE_REACH = 5 };

/* Luminance, and CIELAB's two opponent axes without their cube root. */
struct light {
    float y, a, b;
};

/* A direction from the grey axis: an ink, or with RANK_NONE the hue where one has faded out. */
struct spoke {
    int rank;
    struct light light;
};

/* The hues between two spokes. A chroma's dot product with `solve` is that spoke's share. */
struct sector {
    struct spoke spokes[2];
    float solve[2][2];
};

struct ring {
    int count;
    struct sector sectors[3 * INKS_MAX];
};

static float to_linear(int level)
{
    const double v = level / 255.0;
    return (float)(v <= 0.04045 ? v / 12.92 : pow((v + 0.055) / 1.055, 2.4));
}

static struct light light_of(float red, float green, float blue)
{
    /* Written as differences, so that a grey has no chroma at all. */
    const float r = red - green, b = blue - green;
    return (struct light){green + 0.2126f * r + 0.0722f * b, 1.1065f * r + 0.5885f * b,
                          0.3898f * r - 1.6012f * b};
}

static struct light light_of_ink(const struct ink_set *inks, int rank)
{
    float scaled[CHANNELS];
    for (int c = 0; c < CHANNELS; c++) {
        const float black = to_linear(colour_channel(inks->look[rank_of_black(inks)], c));
        const float range = to_linear(colour_channel(inks->look[RANK_WHITE], c)) - black;
        const float ink = to_linear(colour_channel(inks->look[rank], c));
        scaled[c] = (ink - black) / (range > 0.05f ? range : 0.05f);
    }
    struct light light = light_of(scaled[RED], scaled[GREEN], scaled[BLUE]);
    light.y = light.y < 0.005f ? 0.005f : light.y > 0.995f ? 0.995f : light.y;
    return light;
}

static float chroma_of(struct light light)
{
    return sqrtf(light.a * light.a + light.b * light.b);
}

/* From 0 to 4, rising with the hue angle. */
static float hue_order(struct light light)
{
    const float across = light.a / (fabsf(light.a) + fabsf(light.b));
    return light.b >= 0 ? 1 - across : 3 + across;
}

static float cross(struct light from, struct light to)
{
    return from.a * to.b - from.b * to.a;
}

static void add_sector(struct ring *ring, struct spoke from, struct spoke to)
{
    const float area = cross(from.light, to.light);
    if (area > 1e-6f)
        ring->sectors[ring->count++] = (struct sector){
            {from, to},
            {{to.light.b / area, -to.light.a / area}, {-from.light.b / area, from.light.a / area}}};
}

static struct spoke faded(struct light ink, float turn)
{
    const float sine = turn * FADE_SINE;
    return (struct spoke){
        RANK_NONE, {0, ink.a * FADE_COSINE - ink.b * sine, ink.b * FADE_COSINE + ink.a * sine}};
}

static void build_ring(struct ring *ring, const struct ink_set *inks)
{
    struct spoke spokes[INKS_MAX];
    int count = 0;
    for (int rank = 1; rank < rank_of_black(inks); rank++) {
        const struct light light = light_of_ink(inks, rank);
        if (chroma_of(light) < 0.01f)
            continue;
        int at = count++;
        for (; at > 0 && hue_order(spokes[at - 1].light) > hue_order(light); at--)
            spokes[at] = spokes[at - 1];
        spokes[at] = (struct spoke){rank, light};
    }
    ring->count = 0;
    for (int i = 0; i < count; i++) {
        const struct spoke from = spokes[i], to = spokes[(i + 1) % count];
        const float dot = from.light.a * to.light.a + from.light.b * to.light.b;
        if (cross(from.light, to.light) > 0 &&
            dot > WIDEST_SECTOR * chroma_of(from.light) * chroma_of(to.light)) {
            add_sector(ring, from, to);
        } else {
            add_sector(ring, from, faded(from.light, 1));
            add_sector(ring, faded(to.light, -1), to);
        }
    }
}

/* The sector of a hue, with the shares of its spokes; NULL where no ink comes near. */
static const struct sector *find_sector(const struct ring *ring, struct light light,
                                        float shares[2])
{
    for (const struct sector *s = ring->sectors; s < ring->sectors + ring->count; s++) {
        shares[0] = s->solve[0][0] * light.a + s->solve[0][1] * light.b;
        shares[1] = s->solve[1][0] * light.a + s->solve[1][1] * light.b;
        if (shares[0] >= 0 && shares[1] >= 0)
            return s;
    }
    return NULL;
}

/*
 * Deepens the shadows, which a panel's weak black washes out. Black, white and middle grey stay
 * where they are. This is the factor for a luminance.
 */
static float tone_gain(float y)
{
    return (y + 0.012f) / (y + 0.03f) * (1.03f / 1.012f + 0.07f * (1 - y));
}

static float smaller(float a, float b)
{
    return a < b ? a : b;
}

/* The most of an ink of luminance `ink` that black and white can bring to luminance `y`. */
static float room_for(float ink, float y)
{
    return y < ink ? y / ink : (1 - y) / (1 - ink);
}

/* Gives a share to every layer from `rank` on. The total of a mix never carries between bytes. */
static uint64_t from_rank(int rank, int share)
{
    return (uint64_t)share * (UINT64_C(0x0101010101010101) << 8 * rank);
}

static int to_share(float fraction)
{
    return fraction > 0 ? (int)(smaller(fraction, 1) * MIX_FULL + 0.5f) : 0;
}

static uint64_t mix_of(const struct ring *ring, struct light light)
{
    const float gain = tone_gain(light.y);
    float y = smaller(light.y * gain, 1), shares[2];
    const struct sector *sector = find_sector(ring, light, shares);
    if (!sector)
        return from_rank(RANK_WHITE, to_share(y));

    const struct spoke *spokes = sector->spokes;
    for (int i = 0; i < 2; i++)
        shares[i] *= spokes[i].rank == RANK_NONE ? 0 : gain * CHROMA_GAIN;
    const float wanted = shares[0] + shares[1];
    if (wanted <= 0)
        return from_rank(RANK_WHITE, to_share(y));

    /* Out of gamut: keep the hue, and give up mostly strength and a little lightness. */
    const float ink = (shares[0] * spokes[0].light.y + shares[1] * spokes[1].light.y) / wanted;
    const float room = room_for(ink, y);
    float kept = 1;
    if (wanted > room) {
        const float pull = VIVID_PULL * (smaller(wanted, 1) - room);
        y += (ink - y) * pull;
        kept = (room + (1 - room) * pull) / wanted;
    }
    int left = MIX_FULL;
    uint64_t mix = 0;
    const float parts[] = {shares[0] * kept, shares[1] * kept, y - wanted * kept * ink};
    const int ranks[] = {spokes[0].rank, spokes[1].rank, RANK_WHITE};
    for (int i = 0; i < 3; i++) {
        const int share = to_share(parts[i]) < left ? to_share(parts[i]) : left;
        mix += from_rank(ranks[i] == RANK_NONE ? 0 : ranks[i], share);
        left -= share;
    }
    return mix;
}

static uint8_t *mix_at(struct mixes *mixes, int node)
{
    return mixes->table + node * mix_size(mixes->inks.count - 1);
}

/* Moves a node's mix toward one ink, by a weight out of 256. */
static void lean(struct mixes *mixes, int node, int rank, int weight)
{
    uint8_t *mix = mix_at(mixes, node);
    for (int layer = 0; layer < mixes->inks.count - 1; layer++)
        mix[layer] = (uint8_t)((mix[layer] * (256 - weight) +
                                (layer >= rank ? MIX_FULL * weight : 0) + 128) >>
                               8);
}

/* Makes an ink's pure colour solid, and its surroundings lead up to it with no step. */
static void attract(struct mixes *mixes, int rank, int reach)
{
    const uint32_t position = grid_position(mixes->inks.pure[rank]);
    const uint32_t ends[] = {grid_node(position, 0), grid_node(position, NODE_FRACTIONS - 1)};
    int squares[CHANNELS][NODE_LEVELS];
    for (int c = 0; c < CHANNELS; c++)
        for (int level = 0; level < NODE_LEVELS; level++) {
            const int low = (int)(ends[0] >> 4 * c & 15), high = (int)(ends[1] >> 4 * c & 15);
            const int away = level < low ? low - level : level > high ? level - high : 0;
            squares[c][level] = away * away;
        }
    const int limit = reach * reach;
    for (int r = 0; r < NODE_LEVELS; r++)
        for (int g = 0; g < NODE_LEVELS; g++) {
            const int left = limit - squares[RED][r] - squares[GREEN][g];
            for (int b = 0; left > 0 && b < NODE_LEVELS; b++) {
                const int near = left - squares[BLUE][b];
                if (near > 0 && (r != g || g != b))
                    lean(mixes, r << 8 | g << 4 | b, rank, 256 * near * near / (limit * limit));
            }
        }
}

void mixes_build(struct mixes *mixes, const struct ink_set *inks)
{
    struct ring ring;
    float linear[NODE_LEVELS];
    mixes->inks = *inks;
    build_ring(&ring, inks);
    for (int level = 0; level < NODE_LEVELS; level++)
        linear[level] = to_linear(level * 17);
    for (int node = 0; node < NODE_COUNT; node++) {
        const uint64_t mix =
            mix_of(&ring, light_of(linear[node >> 8], linear[node >> 4 & 15], linear[node & 15]));
        /* The next node overwrites what is too much. */
        memcpy(mix_at(mixes, node), &mix, sizeof mix);
    }
    for (int rank = 1; rank < rank_of_black(inks); rank++)
        attract(mixes, rank, PURE_REACH);
    /* Again, in case one ink's surroundings reach another's pure colour. */
    for (int rank = 1; rank < rank_of_black(inks); rank++)
        attract(mixes, rank, 1);
}

struct blend mixes_blend(const struct mixes *mixes, uint32_t colour)
{
    const uint32_t position = grid_position(colour);
    const unsigned r = position >> 16 & 15, g = position >> 8 & 15, b = position & 15;
    const unsigned high = r > g ? r : g, low = r > g ? g : r;
    const unsigned most = high > b ? high : b, least = low < b ? low : b;
    /* The noises at which one more channel rounds up. */
    const unsigned turns[] = {0, NODE_FRACTIONS - most, NODE_FRACTIONS - (r + g + b - most - least),
                              NODE_FRACTIONS - least, NODE_FRACTIONS};
    const size_t size = (size_t)mix_size(mixes->inks.count - 1);
    const uint64_t bytes = UINT64_C(0x00ff00ff00ff00ff);
    struct blend blend = {0, 0};
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++) {
        uint64_t mix;
        memcpy(&mix, mixes->table + grid_node(position, turns[corner + 1] - 1) * size, sizeof mix);
        blend.even += (mix & bytes) * (turns[corner + 1] - turns[corner]);
        blend.odd += (mix >> 8 & bytes) * (turns[corner + 1] - turns[corner]);
    }
    return blend;
}
