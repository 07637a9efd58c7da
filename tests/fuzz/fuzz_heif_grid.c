#include "render/picture/heif/grid.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct grid grid;
    if (grid_find(data, size, 1, &grid) &&
        (grid.orientation < 1 || grid.orientation > 8 || grid.meta_offset + grid.meta_size > size))
        abort();
    grid_free(&grid);
    return 0;
}
