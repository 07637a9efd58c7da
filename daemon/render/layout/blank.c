#include "render/layout/blank.h"

#include "base/json.h"
#include "base/text.h"
#include "base/warnings.h"
#include "render/layout/build.h"

static bool is_white(const struct frame *frame)
{
    const size_t count = (size_t)frame->width * (size_t)frame->height;
    for (size_t i = 0; i < count; i++)
        if (frame->pixels[i] != INK_WHITE)
            return false;
    return true;
}

static bool allows_blank(struct scene *scene, const struct outline *root)
{
    const struct setting *setting = outline_find(root, KEY_ALLOW_BLANK);
    if (!setting)
        return false;
    char scratch[32];
    const char *text = json_scalar_text(
        build_json(scene, root, setting, expressions_root_scope(scene->expressions)), scratch);
    bool allows;
    return text && text_to_boolean(text, &allows) && allows;
}

void blank_judge(struct scene *scene, const struct outline *root, const struct frame *frame)
{
    const char *gap = scene->gap;
    if (!gap || scene->has_picture || !is_white(frame) || allows_blank(scene, root))
        return;
    json_t *cause = scene_keep(scene, json_array());
    warnings_array_add(cause,
                       "the picture is all white: %.380s; mend the data, or give the root "
                       "\"allow_blank\": true",
                       gap);
    scene->context->is_blank =
        json_array_insert(scene->context->warnings, 0, json_array_get(cause, 0)) == 0;
}
