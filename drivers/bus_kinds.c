#include "drivers/bus_kinds.h"

#include <stddef.h>

const struct bus_kind bus_kinds[] = {
    {"spi", .wears_glass = true, .has_wires = true},
    {"simulator", .wears_glass = false, .has_wires = false},
};
const char *const bus_kind_names[] = {"spi", "simulator", NULL};
