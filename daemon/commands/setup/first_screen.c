#include "commands/setup/first_screen.h"

#include "base/embed.h"

EMBED_FILE(first_screen, "daemon/commands/setup/first_screen.json");

char *first_screen_layout(const struct display_config *display, const json_t *urls)
{
    json_t *layout = json_loads(first_screen, 0, NULL);
    json_object_set_new(layout, "data",
                        json_pack("{s:s, s:O}", "name", display->name, "urls", (json_t *)urls));
    char *text = json_dumps(layout, JSON_COMPACT);
    json_decref(layout);
    return text;
}
