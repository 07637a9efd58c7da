/* The stages of a layout: read, compile its expressions, build with data, arrange, draw. */
#include "render/layout/layout.h"

#include "base/calendar.h"
#include "base/json.h"
#include "base/text.h"
#include "render/layout/arrange.h"
#include "render/layout/blank.h"
#include "render/layout/build.h"
#include "render/layout/draw/draw.h"
#include "render/layout/elements/image.h"
#include "render/layout/redraw.h"
#include "render/layout/text/fonts.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const struct outline *compile(struct scene *scene, const json_t *document)
{
    scene->expressions = expressions_new(scene);
    const struct outline *outline = outline_read(scene, document);
    scene->elements = 0;
    return outline && expressions_compile(scene->expressions) ? outline : NULL;
}

static const struct outline *read_layout(struct scene *scene, const struct input *layout)
{
    const int64_t most = scene->context->limits.layout_bytes;
    if ((int64_t)layout->size > most) {
        problem_set(scene->problem, PROBLEM_TOO_LARGE,
                    "the layout has %zu bytes, over the limit of %lld; store pictures as assets, "
                    "and send less data",
                    layout->size, (long long)most);
        return NULL;
    }
    json_t *document =
        scene_keep(scene, json_read_text(layout->data, layout->size, scene->problem));
    if (!document)
        return NULL;
    const struct outline *outline = compile(scene, document);
    return !outline && redraw_forgive(scene, document) ? compile(scene, document) : outline;
}

static const json_t *merge_data(struct scene *scene, const struct outline *outline,
                                const json_t *given)
{
    const struct setting *own = outline_find(outline, KEY_DATA);
    if (!own || !given || json_is_null(given) ||
        (json_is_object(given) && json_object_size(given) == 0))
        return own ? own->json : given;
    if (!json_is_object(own->json) || !json_is_object(given))
        return given;
    json_t *merged = scene_keep(scene, json_copy((json_t *)own->json));
    json_object_update(merged, (json_t *)given);
    return merged;
}

/* Sets `*text` if the root has the key and it gives any. */
static bool read_root_text(struct scene *scene, const struct outline *outline, enum key key,
                           const char **text)
{
    const struct setting *setting = outline_find(outline, key);
    if (!setting)
        return true;
    const json_t *value =
        build_json(scene, outline, setting, expressions_root_scope(scene->expressions));
    if (json_string_length(value) > 0)
        *text = json_string_value(value);
    return value || scene_was_undecided(scene);
}

static bool supply_data(struct scene *scene, const struct outline *outline, const json_t *given)
{
    const char *zone = NULL;
    expressions_set_data(scene->expressions, merge_data(scene, outline, given));
    if (!read_root_text(scene, outline, KEY_LANGUAGE, &scene->language) ||
        !read_root_text(scene, outline, KEY_TIMEZONE, &zone))
        return false;
    expressions_set_language(scene->expressions);
    if (!zone)
        return true;
    if (!calendar_zone_exists(zone)) {
        problem_set(scene->problem, PROBLEM_UNUSABLE,
                    "$.timezone: unknown time zone \"%.80s\"; give one such as Europe/Berlin",
                    zone);
        text_copy(scene->problem->path, sizeof scene->problem->path, "$.timezone");
        return false;
    }
    calendar_use_zone(zone);
    scene->has_own_zone = true;
    expressions_set_zone(scene->expressions, zone);
    return true;
}

static bool draw_turned(struct scene *scene, struct node *root, int degrees,
                        const struct frame *frame)
{
    struct frame upright = {0}, turned = {0};
    const bool drawn = frame_create(&upright, scene->width, scene->height, scene->problem) &&
                       draw_tree(scene, root, &upright) &&
                       frame_rotate(&upright, degrees, &turned, scene->problem);
    if (drawn)
        memcpy(frame->pixels, turned.pixels, (size_t)frame->width * (size_t)frame->height);
    frame_free(&turned);
    frame_free(&upright);
    return drawn;
}

/* A code that does not fit with the display to itself fits nowhere. */
static void rehearse_codes(struct scene *scene, struct node *node, const struct frame *frame)
{
    for (size_t i = 0; i < node->child_count; i++)
        rehearse_codes(scene, node->children[i], frame);
    if (node_behaviour(node) != &code_behaviour)
        return;
    struct node *stack = node_new(scene, ELEMENT_STACK, node->path, 0);
    stack->children = &node;
    stack->child_count = 1;
    arrange(scene, stack);
    if (!draw_tree(scene, stack, frame))
        scene_goes_on(scene);
}

static bool render_scene(struct scene *scene, const struct input *layout, const json_t *data,
                         int degrees, const struct frame *frame)
{
    const struct outline *outline = read_layout(scene, layout);
    if (!outline || !supply_data(scene, outline, data))
        return false;
    scene->fonts = fonts_new(scene);
    struct node *root = scene->fonts ? build_root(scene, outline) : NULL;
    if (!root)
        return false;
    if (scene->sketchy) {
        rehearse_codes(scene, root, frame);
        json_array_clear(scene->context->warnings);
        return true;
    }
    arrange(scene, root);
    if (!(degrees ? draw_turned(scene, root, degrees, frame) : draw_tree(scene, root, frame)))
        return false;
    if (!scene->context->faults) {
        blank_judge(scene, outline, frame);
        redraw_evaluate(scene, outline);
    }
    return true;
}

static bool render(struct render_context *context, const struct input *layout, const json_t *data,
                   const struct render_options *options, const struct frame *frame,
                   struct problem *problem)
{
    struct render_options picture_options = *options;
    picture_options.rotate = 0;
    const bool sideways = options->rotate % 180 != 0;
    struct scene scene;
    scene_open(&scene, context, problem);
    scene.width = sideways ? frame->height : frame->width;
    scene.height = sideways ? frame->width : frame->height;
    scene.picture_options = &picture_options;
    char signs_zone[PATH_MAX];
    text_copy(signs_zone, sizeof signs_zone, getenv("TZ") ? getenv("TZ") : "");
    const bool rendered =
        render_scene(&scene, layout, data, options->rotate, frame) || scene_goes_on(&scene);
    scene_close(&scene);
    if (scene.has_own_zone)
        calendar_use_zone(signs_zone);
    return rendered;
}

/* A font's name is listed whether or not it turns out to be an asset's. */
static void collect_assets(const struct outline *outline, json_t *names)
{
    for (size_t i = 0; i < outline->setting_count; i++) {
        const struct setting *setting = &outline->settings[i];
        const char *name = setting->computed ? NULL : json_string_value(setting->json);
        const bool picture = setting->key == KEY_SRC || setting->key == KEY_ASSET;
        if (name && (picture ? strcmp(image_resource_kind(setting->key, name), "asset") == 0
                             : setting->key == KEY_FONT))
            json_object_set_new(names, name, json_true());
    }
    for (size_t i = 0; i < outline->child_count; i++)
        collect_assets(outline->children[i], names);
}

static json_t *check(struct render_context *context, const struct input *layout,
                     struct problem *problem)
{
    struct scene scene;
    scene_open(&scene, context, problem);
    const struct outline *outline = read_layout(&scene, layout);
    json_t *report = NULL;
    if (outline) {
        json_t *names = scene_keep(&scene, json_object()), *assets = json_array(), *used;
        const char *name;
        collect_assets(outline, names);
        json_object_foreach (names, name, used)
            json_array_append_new(assets, json_string(name));
        report = json_pack("{s:o}", "assets", assets);
    }
    scene_close(&scene);
    return report;
}

const struct layout_engine layout_engine = {render, check, face_inspect, grammar_schema};
