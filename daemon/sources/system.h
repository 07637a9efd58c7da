/* The `system` source: facts about this machine. */
#pragma once

#include <jansson.h>

/* A new {"hostname", "address", "addresses", "uptime", "load", "memory", "version"}. */
json_t *system_facts(void);
