#include "config/config.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Keys that name files would have the fuzzer read this machine's. */
static bool leads_out_of_the_folder(const uint8_t *data, size_t size)
{
    struct buffer text = {0};
    struct problem problem;
    text_decode(data, size, NULL, &text, &problem);
    const char *all = buffer_text(&text);
    /* `model = auto` opens a device. */
    const bool leads = strcasestr(all, "auto") ||
                       (strchr(all, '/') && (strcasestr(all, "file") || strcasestr(all, "tls")));
    buffer_free(&text);
    return leads;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (leads_out_of_the_folder(data, size))
        return -1;
    struct problem problem = {0};
    const struct config *config = config_parse(data, size, "tests/fuzz/seeds/config/x", &problem);
    if (!config && !strstr(problem.detail, ": "))
        abort();
    for (size_t i = 0; config && i < config->server.listen_count; i++)
        if (!config->server.token && !address_is_loopback(&config->server.listen[i]))
            abort();
    for (size_t i = 0; config && i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];
        if (display->panel.bus->wears_glass && !display->override_panel_limits &&
            (display->min_interval_ms < 180000 || display->max_interval_ms > 86400000))
            abort();
    }
    config_release(config);
    return 0;
}
