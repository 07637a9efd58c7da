/* Which operation a topic, or a command's word, asks for. */
#pragma once

#include "operations/operation.h"

/* `path` is what follows the display or group. For COMMAND_TOPIC, some command. Or NULL. */
const struct operation *topic_find(const char *path);
/* Sets a 404 that lists the topics. Returns false. */
bool topic_refuse(struct problem *problem);

/* False for NULL. */
bool topic_is_command(const struct operation *operation);
/* NULL comes with a 400 that lists the commands. */
const struct operation *topic_find_command(const char *word, struct problem *problem);
