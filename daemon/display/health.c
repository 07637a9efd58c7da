/* What the controller reports of itself, and when it is asked. */
#include "display/display.h"

#include "base/json.h"

static const struct {
    const char *key, *warning;
} checks[] = {
    {"supply_ok", "the controller reports a low supply; check the 3.3 V line"},
    {"high_voltage_ok", "the controller's high voltages did not come up; check the cable and the "
                        "booster resistor switch"},
};

void display_read_health(struct display *display)
{
    struct panel_error error = {""};
    display->wants_health = false;
    display_use_panel(display);
    json_t *health = wired_panel_read_health(display->panel, &error);
    display_release_panel(display);

    if (error.message[0] && !display->health_unreadable)
        log_warning("display %s: %s", display->name, error.message);
    display->health_unreadable = error.message[0];
    json_decref(display->health);
    display->health = health;

    /* A reading runs the booster, so a good one stands for a day. */
    bool good = !display->health_unreadable;
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        good &= !json_is_false(json_object_get(health, checks[i].key));
    display->health_due_boot = good ? clock_boot_ms() + DAY_MS : 0;
}

void display_warn_of_health(const struct display *display, json_t *warnings)
{
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        if (json_is_false(json_object_get(display->health, checks[i].key)))
            json_add_warning(warnings, "%s", checks[i].warning);
}
