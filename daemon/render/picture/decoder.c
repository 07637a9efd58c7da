#include "render/picture/decoder.h"

#include <sys/mman.h>

#define RELEASE_STEP ((size_t)256 << 10) /* a multiple of any page size */

void input_release(const struct input *input, size_t *released, size_t position)
{
    if (!input->mapped || position > input->size || position < *released + 2 * RELEASE_STEP)
        return;
    const uintptr_t base = (uintptr_t)input->data;
    const size_t from = *released + (-(base + *released) & (RELEASE_STEP - 1));
    const size_t to = position - ((base + position) & (RELEASE_STEP - 1));
    madvise((void *)(input->data + from), to - from, MADV_DONTNEED);
    *released = to;
}
