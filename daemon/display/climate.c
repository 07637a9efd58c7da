/* The panel's temperature, from a file or from its own sensor. */
#include "display/display.h"

#include "base/file.h"

#include <math.h>
#include <stdio.h>

/* Beyond this a reading is a broken sensor, such as the -127 degrees of a loose 1-Wire probe. */
#define COLDEST_BELIEVABLE (-80000)
#define WARMEST_BELIEVABLE 150000

static bool read_file(const char *path, int *millidegrees, struct problem *problem)
{
    struct buffer bytes = {0}, text = {0};
    double value = 0;
    bool ok = file_read(path, 256, &bytes, problem) &&
              text_decode(bytes.data, bytes.size, "ISO-8859-1", &text, problem);
    if (ok && !(text_to_number(buffer_text(&text), &value) && value > COLDEST_BELIEVABLE &&
                value < WARMEST_BELIEVABLE))
        ok = problem_set(problem, PROBLEM_UNUSABLE,
                         "%s does not hold a temperature in thousandths of a degree", path);
    *millidegrees = ok ? (int)lround(value) : 0;
    buffer_free(&bytes);
    buffer_free(&text);
    return ok;
}

void display_measure(struct display *display)
{
    struct climate *climate = &display->situation.climate;
    if (!climate->has_sensor)
        return;
    const char *path = display->settings->temperature_file;
    struct problem problem = {0};
    struct panel_error error = {""};
    int millidegrees = 0;
    display_use_panel(display);
    const bool ok = path ? read_file(path, &millidegrees, &problem)
                         : wired_panel_read_temperature(display->panel, &millidegrees, &error);
    display_release_panel(display);

    const bool was_failing = display->sensor_warning[0];
    display->sensor_warning[0] = '\0';
    if (!ok)
        snprintf(display->sensor_warning, sizeof display->sensor_warning,
                 "the temperature is unknown, so refreshes go ahead without it: %.400s",
                 path ? problem.detail : error.message);
    if (!ok && !was_failing)
        log_warning("display %s: %s", display->name, display->sensor_warning);

    const struct model *model = display->settings->panel.model;
    const bool out_of_range = ok && (millidegrees < model->coldest_celsius * 1000 ||
                                     millidegrees > model->warmest_celsius * 1000);
    if (out_of_range != climate->out_of_range)
        log_write(out_of_range ? LEVEL_WARNING : LEVEL_INFO, "display %s: refreshes %s",
                  display->name,
                  out_of_range ? "wait, as the temperature is outside the panel's range"
                               : "no longer wait for the temperature");
    display->has_temperature = ok;
    display->millidegrees = millidegrees;
    *climate = (struct climate){.has_sensor = true,
                                .fresh = true,
                                .out_of_range = out_of_range,
                                .measured_boot = clock_boot_ms()};
}
