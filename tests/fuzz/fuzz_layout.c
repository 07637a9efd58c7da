/* Any document is either drawn within the palette or refused with a reason. */
#include "tests/fuzz/layout_rig.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    render_for_fuzzing(data, size, size % 2 ? 88 : 250, size % 2 ? 184 : 122);
    return 0;
}
