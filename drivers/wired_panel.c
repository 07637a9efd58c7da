#include "drivers/wired_panel.h"

#include "drivers/bus/spi_bus.h"
#include "drivers/driver.h"
#include "drivers/families/family.h"
#include "drivers/simulator/simulator.h"

#include <stdlib.h>
#include <string.h>

struct wired_panel {
    struct panel_settings settings;
    struct bus *bus;
};

static enum glass_color color_of(const struct ink *ink)
{
    for (int color = 0; color < GLASS_COLOR_COUNT; color++) {
        if (strcmp(glass_color_names[color], ink->name) == 0)
            return (enum glass_color)color;
    }
    return GLASS_WHITE;
}

/* The simulator has its own record of each built-in panel; a file describes the others. */
static struct glass_kind kind_of(const struct model *model)
{
    const struct glass_kind *known = glass_kind_find(model->id);
    if (known)
        return *known;
    return (struct glass_kind){
        .id = model->id,
        .controller = controller_names[model->controller],
        .width = model->width,
        .height = model->height,
        .third_ink = model->palette.count > 2 ? color_of(&model->palette.inks[2]) : GLASS_WHITE,
        .refresh_ms = model->refresh_typical_ms,
        .gates_reversed = model->gates_reversed,
        .no_stored_waveform = model->controller == CONTROLLER_SSD1608,
        .undocumented = true,
    };
}

static struct bus *new_bus(const struct panel_settings *settings)
{
    if (settings->bus->has_wires)
        return spi_bus_new(&settings->wiring);
    return simulator_new(&(struct simulator_options){
        .kind = kind_of(settings->model),
        .wiring = settings->wiring,
        .speed = settings->simulator_speed,
        .millidegrees = settings->simulator_millidegrees,
        .fault = (enum simulator_fault)settings->simulator_fault,
        .fault_file = settings->simulator_fault_file,
        .log_file = settings->simulator_log,
        .glass_file = settings->glass_file,
    });
}

struct wired_panel *wired_panel_new(const struct panel_settings *settings)
{
    struct wired_panel *panel = malloc(sizeof *panel);
    if (!panel)
        return NULL;
    panel->settings = *settings;
    panel->bus = new_bus(&panel->settings);
    if (!panel->bus) {
        free(panel);
        return NULL;
    }
    return panel;
}

void wired_panel_free(struct wired_panel *panel)
{
    if (panel)
        panel->bus->operations->free(panel->bus);
    free(panel);
}

bool wired_panel_rest(struct wired_panel *panel, struct panel_error *error)
{
    return driver_rest(panel->bus, &panel->settings, error);
}

bool wired_panel_refresh(struct wired_panel *panel, struct panel_refresh *refresh,
                         struct panel_error *error)
{
    return driver_refresh(panel->bus, &panel->settings, refresh, error);
}

bool wired_panel_probe(struct wired_panel *panel, struct panel_error *error)
{
    return driver_probe(panel->bus, &panel->settings, error);
}

bool wired_panel_has_sensor(const struct wired_panel *panel)
{
    return panel->settings.three_wire && family_of(panel->settings.model)->read_temperature;
}

bool wired_panel_read_temperature(struct wired_panel *panel, int *millidegrees,
                                  struct panel_error *error)
{
    if (!wired_panel_has_sensor(panel))
        return panel_fail(error, "this panel's temperature cannot be read: set temperature_file");
    return driver_read_temperature(panel->bus, &panel->settings, millidegrees, error);
}

bool wired_panel_read_health(struct wired_panel *panel, struct panel_health *health,
                             struct panel_error *error)
{
    memset(health, 0, sizeof *health);
    if (!panel->settings.three_wire || !family_of(panel->settings.model)->read_health)
        return true;
    if (driver_read_health(panel->bus, &panel->settings, health, error))
        return true;
    memset(health, 0, sizeof *health);
    return false;
}

bool wired_panel_glass(struct wired_panel *panel, uint8_t *pixels)
{
    if (panel->settings.bus->has_wires)
        return false;
    const struct palette *palette = &panel->settings.model->palette;
    uint8_t inks[GLASS_COLOR_COUNT] = {0};
    for (int ink = 0; ink < palette->count; ink++)
        inks[color_of(&palette->inks[ink])] = (uint8_t)ink;
    simulator_read_glass(panel->bus, inks, pixels);
    return true;
}
