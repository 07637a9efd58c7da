#include "render/picture/picture.h"

#include "render/picture/decoder.h"

#include <string.h>

bool picture_draw(struct render_context *context, const struct input *input,
                  const struct render_options *options, const struct image *target,
                  struct picture_info *info, struct problem *problem)
{
    const bool png = input->size >= 4 && memcmp(input->data, "\x89PNG", 4) == 0;
    if (!png && (input->size < 2 || memcmp(input->data, "\xff\xd8", 2) != 0))
        return problem_set(problem, PROBLEM_UNSUPPORTED, "this is not a picture. Send JPEG or PNG");
    *info = (struct picture_info){png ? "png" : "jpeg", png ? "image/png" : "image/jpeg", 0, 0};
    struct canvas canvas = {.context = context,
                            .options = options,
                            .target = target,
                            .name = png ? "PNG" : "JPEG",
                            .info = info};
    return canvas_run(&canvas, png ? png_decoder.decode : jpeg_decoder.decode, input, problem);
}

bool picture_inspect(struct render_context *context, const struct input *input,
                     const struct render_options *options, struct picture_info *info,
                     struct problem *problem)
{
    return picture_draw(context, input, options, NULL, info, problem);
}
