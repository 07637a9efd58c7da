/* A model that passes validation is also run, so that no valid file can upset driver or simulator.
 */
#include "drivers/catalogue/model_file.h"
#include "drivers/wired_panel.h"

#include <stdlib.h>
#include <string.h>

#define PIXELS_MAX 40000

static void run(const struct model *model, const char *mode)
{
    static uint8_t pixels[PIXELS_MAX], previous[PIXELS_MAX];
    struct panel_settings settings;
    struct panel_error error;
    const char *key;
    panel_settings_init(&settings);
    settings.model = model;
    panel_settings_set(&settings, "bus", "simulator", &error);
    settings.three_wire = true;
    settings.simulator_speed = 1e9;
    panel_settings_set(&settings, "refresh_mode", mode, &error);
    if (!panel_settings_finish(&settings, &key, &error))
        return;
    struct wired_panel *panel = wired_panel_new(&settings);
    if (!panel)
        abort();
    pixels[model->width * model->height / 2] = INK_WHITE;
    wired_panel_refresh(panel, &(struct panel_refresh){pixels, previous, true, 20000}, &error);
    wired_panel_probe(panel, &error);
    wired_panel_read_health(panel, &(struct panel_health){0}, &error);
    wired_panel_glass(panel, pixels);
    memset(pixels, 0, sizeof pixels);
    wired_panel_free(panel);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    struct panel_error error;
    struct model_file *file = text ? model_file_parse(text, "fuzz.panel", &error) : NULL;
    for (int i = 0; file && refresh_mode_names[i]; i++) {
        if (file->model.width * file->model.height <= PIXELS_MAX)
            run(&file->model, refresh_mode_names[i]);
    }
    model_file_free(file);
    free(text);
    return 0;
}
