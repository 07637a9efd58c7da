/* `epaperd fleet`: lists the signs on an MQTT broker, or sends to a group of them. */
#pragma once

/* Takes its own name as argv[0], and returns an exit status. */
int command_fleet(int argc, char **argv);
