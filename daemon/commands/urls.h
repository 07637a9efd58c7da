/* Where the daemon of a configuration is reached. */
#pragma once

#include "config/config.h"

#define URL_SIZE 400

/* A new array of this machine's addresses beyond loopback, IPv4 first, without brackets. */
json_t *host_addresses(void);
/* From this machine, with the path prefix and no slash at the end. */
void url_from_here(const struct config *config, char url[URL_SIZE]);
/* A new array, never empty, of the URLs for people; the first is the likeliest to work. */
json_t *urls_for_people(const struct config *config);
