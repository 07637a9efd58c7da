/* The sniffer, data URIs and other wrappings, the refusals, and the linked-in decoders. */
#include "tests/fuzz/draw.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_draw(data, size);
    return 0;
}
