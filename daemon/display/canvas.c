/* The part of rendering.h that describes a display. */
#include "display/rendering.h"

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
