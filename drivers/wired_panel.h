/*
 * One panel on its bus. Calls block, every wait is bounded, and each call leaves the panel powered
 * down, after a failure too. One thread uses a panel; only wired_panel_glass may come from others.
 */
#pragma once

#include "drivers/health.h"
#include "drivers/settings.h"

struct wired_panel;

struct panel_refresh {
    const uint8_t *pixels;   /* ink indices at the model's native size */
    const uint8_t *previous; /* what the glass is known to hold, or NULL to force a full refresh */
    bool has_temperature;    /* from an outside sensor, for controllers that take one */
    int millidegrees;
    bool was_full; /* result: false after a partial or fast refresh */
};

/*
 * Touches no hardware, so it fails only for lack of memory. The first call that works opens the
 * devices, and they stay claimed against other processes until wired_panel_free.
 */
struct wired_panel *wired_panel_new(const struct panel_settings *settings);
void wired_panel_free(struct wired_panel *panel);

/* Resets the controller and puts it to sleep with no refresh, in case a crash left it powered. */
bool wired_panel_rest(struct wired_panel *panel, struct panel_error *error);
/* Partial or fast only when the settings ask for it and `previous` is given and differs. */
bool wired_panel_refresh(struct wired_panel *panel, struct panel_refresh *refresh,
                         struct panel_error *error);

/* Runs the booster, draws nothing, and fails unless BUSY shows the work. */
bool wired_panel_probe(struct wired_panel *panel, struct panel_error *error);

/* Whether the wiring allows reads and the controller has a sensor. */
bool wired_panel_has_sensor(const struct wired_panel *panel);
bool wired_panel_read_temperature(struct wired_panel *panel, int *millidegrees,
                                  struct panel_error *error);
/* Leaves `health` empty on failure, and when the controller or the wiring allows no reads. */
bool wired_panel_read_health(struct wired_panel *panel, struct panel_health *health,
                             struct panel_error *error);

/* Copies the simulated glass, as ink indices at the native size. False on a real bus. */
bool wired_panel_glass(struct wired_panel *panel, uint8_t *pixels);

/*
 * Checks devices, permissions, bufsiz and who holds each line; with `may_touch`, also that BUSY
 * answers a reset, and the controller's health. A new array of {"check", "ok", "detail", "cure"}.
 */
json_t *panel_diagnose(const struct panel_settings *settings, bool may_touch);
