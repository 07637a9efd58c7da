/* Each reads one kind of section; NULL stands for one that the file lacks. */
#pragma once

#include "config/config.h"
#include "config/keys.h"

bool section_read_server(struct loader *loader, const struct ini_section *section,
                         struct server_config *server);
bool section_read_limits(struct loader *loader, const struct ini_section *section,
                         struct limits_config *limits);
bool section_read_secret(struct loader *loader, const struct ini_section *section,
                         struct secret_config *secret);
bool section_read_mqtt(struct loader *loader, const struct ini_section *section,
                       struct mqtt_config *mqtt);
/* `variables` is the [variables] section. The caller frees display->variables, on failure too. */
bool section_read_display(struct loader *loader, const struct ini_section *section,
                          const struct ini_section *variables, struct display_config *display);
