/* The part of rendering.h that describes a display. */
#include "display/rendering.h"

#include <stdio.h>
#include <string.h>

struct canvas canvas_new(struct sign *sign, const struct config *config,
                         const struct display_config *settings)
{
    return (struct canvas){sign, config_retain(config), settings, .preview = false};
}

void canvas_free(struct canvas *canvas)
{
    if (canvas->config)
        config_release(canvas->config);
    *canvas = (struct canvas){0};
}

void viewer_size(const struct display_config *settings, int *width, int *height)
{
    const struct model *model = settings->panel.model;
    const bool sideways = settings->rotate % 180 != 0;
    *width = sideways ? model->height : model->width;
    *height = sideways ? model->width : model->height;
}

bool viewer_frame(const struct display_config *settings, struct frame *frame,
                  struct problem *problem)
{
    int width, height;
    viewer_size(settings, &width, &height);
    return frame_create(frame, width, height, problem);
}

void shape_of(const struct display_config *settings, char shape[SHAPE_SIZE])
{
    const struct model *model = settings->panel.model;
    snprintf(shape, SHAPE_SIZE, "%dx%d", model->width, model->height);
    for (int i = 0; i < model->palette.count; i++)
        snprintf(shape + strlen(shape), SHAPE_SIZE - strlen(shape), " %s",
                 model->palette.inks[i].name);
}
