#include "render/dither/dither.h"

#include "base/spelling.h"
#include "base/text.h"
#include "render/dither/adjust.h"
#include "render/dither/crisp.h"
#include "render/dither/diffuse.h"
#include "render/dither/pointwise.h"

#define SEPARATORS ", ;+\t\"'"

static uint32_t from_rgb(const uint8_t rgb[3])
{
    return colour_of(rgb[0], rgb[1], rgb[2]);
}

/* Reads the option into one bit for each palette index. */
static bool parse_inks(const struct palette *palette, const struct render_options *options,
                       unsigned *chosen, struct problem *problem)
{
    const char *names[INKS_MAX + 1] = {NULL};
    for (int i = 0; i < palette->count; i++)
        names[i] = palette->inks[i].name;
    char list[sizeof options->inks], *rest = NULL;
    text_copy(list, sizeof list, options->inks);
    *chosen = 0;
    for (char *name = strtok_r(list, SEPARATORS, &rest); name;
         name = strtok_r(NULL, SEPARATORS, &rest)) {
        const int index = text_choice(name, names);
        if (index < 0) {
            spelling_unknown(problem, PROBLEM_MALFORMED, "ink", name, names);
            return problem_prefix(problem, "inks may name only this panel's inks");
        }
        *chosen |= 1u << index;
    }
    if (!*chosen)
        *chosen = ~0u;
    return true;
}

/* The same table serves every call with the same inks. The renderer has one thread. */
static const struct mixes *mixes_for(const struct ink_set *inks)
{
    static struct mixes *mixes;
    if (!mixes || memcmp(&mixes->inks, inks, sizeof *inks) != 0) {
        free(mixes);
        mixes = mixes_create(inks);
    }
    return mixes;
}

static struct ink_set gather_inks(const struct palette *palette, unsigned chosen)
{
    struct ink_set inks = ink_set_start(from_rgb(palette->inks[INK_BLACK].rgb),
                                        from_rgb(palette->inks[INK_WHITE].rgb));
    for (int i = INK_WHITE + 1; i < palette->count; i++) {
        const struct ink *ink = &palette->inks[i];
        uint8_t pure[3];
        if (chosen >> i & 1)
            ink_set_add(&inks, (uint8_t)i,
                        from_rgb(text_to_colour(ink->name, pure) ? pure : ink->rgb),
                        from_rgb(ink->rgb));
    }
    return inks;
}

bool dither_image(struct render_context *context, const struct image *image,
                  const struct render_options *options, uint8_t *indices, size_t index_stride,
                  struct problem *problem)
{
    unsigned chosen;
    if (!parse_inks(context->palette, options, &chosen, problem))
        return false;
    if (image->width <= 0 || image->height <= 0)
        return true;
    const struct ink_set inks = gather_inks(context->palette, chosen);
    const struct adjustments adjustments = {options->brightness, options->contrast,
                                            options->saturation, options->sharpen,
                                            from_rgb(options->background)};
    if (!adjust_image(image, &adjustments))
        return problem_no_memory(problem);
    if (pointwise_exact(&inks, image, indices, index_stride))
        return true;
    if (options->dither == DITHER_NONE) {
        pointwise_nearest(&inks, image, indices, index_stride);
        return true;
    }
    const struct mixes *mixes = mixes_for(&inks);
    if (!mixes)
        return problem_no_memory(problem);
    if (options->dither == DITHER_BLUE_NOISE) {
        pointwise_blue_noise(mixes, image, indices, index_stride);
        return true;
    }
    if (options->dither == DITHER_AUTO && !crisp_image(mixes, image, indices, index_stride))
        return problem_no_memory(problem);
    const struct diffusion job = {mixes, image, options->dither == DITHER_ATKINSON, indices,
                                  index_stride};
    return diffuse(&job, simd_choose(context->simd)) || problem_no_memory(problem);
}
