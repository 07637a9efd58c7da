/* What the module offers to `epaperd fleet`. */
#include "mqtt/fleet/survey.h"

const struct fleet_commands fleet_commands = {fleet_list, fleet_send};
