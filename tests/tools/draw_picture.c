/*
 * Shows tests what the ditherer is given.
 *
 *   draw-picture FILE WIDTH HEIGHT [OPTION=VALUE | memory=BYTES | simd=off]...
 *
 * Prints a line of JSON (the picture's info, or a problem document), then the pixels. A width of 0
 * only inspects the file.
 */
#include "base/file.h"
#include "base/text.h"
#include "render/picture/picture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool set_option(char *argument, struct render_context *context,
                       struct render_options *options, struct problem *problem)
{
    const char *name = strsep(&argument, "=");
    if (!argument)
        return problem_set(problem, PROBLEM_MALFORMED, "%s needs a value", name);
    if (strcmp(name, "memory") == 0)
        return text_to_size(argument, &context->limits.memory_bytes);
    if (strcmp(name, "simd") == 0)
        return text_to_boolean(argument, &context->simd);
    return render_options_set(options, name, argument, problem);
}

int main(int argc, char **argv)
{
    int64_t width, height;
    if (argc < 4 || !text_to_integer(argv[2], 0, 10000, &width) ||
        !text_to_integer(argv[3], 1, 10000, &height))
        return 2;
    struct render_context context = {
        .limits = render_limits_default(), .simd = true, .warnings = json_array()};
    struct render_options options = render_options_default();
    struct problem problem = {0};
    struct buffer file = {0};
    bool ok = file_read(argv[1], SIZE_MAX / 2, &file, &problem);
    for (int i = 4; ok && i < argc; i++)
        ok = set_option(argv[i], &context, &options, &problem);

    /* Exact sizes, so that the sanitizers see any step past an end. */
    const size_t size = (size_t)(width * height * 4);
    const struct image target = {(int)width, (int)height, (size_t)width * 4, malloc(size)};
    uint8_t *bytes = malloc(file.size);
    if (file.size)
        memcpy(bytes, file.data, file.size);
    const struct input input = {bytes, file.size, false};
    struct picture_info info;
    ok = ok && (width ? picture_draw(&context, &input, &options, &target, &info, &problem)
                      : picture_inspect(&context, &input, &options, &info, &problem));

    json_t *report =
        ok ? json_pack("{ss ss si si sO}", "format", info.format, "media_type", info.media_type,
                       "width", info.width, "height", info.height, "warnings", context.warnings)
           : problem_to_json(&problem);
    json_dumpf(report, stdout, 0);
    putchar('\n');
    if (ok)
        fwrite(target.pixels, 1, size, stdout);
    json_decref(report);
    json_decref(context.warnings);
    free(target.pixels);
    free(bytes);
    buffer_free(&file);
    return 0;
}
