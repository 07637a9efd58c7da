#include "tests/fuzz/draw.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2 || memcmp(data, "BM", 2) != 0)
        return -1;
    fuzz_draw(data, size);
    return 0;
}
