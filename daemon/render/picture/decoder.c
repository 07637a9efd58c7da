#include "render/picture/decoder.h"

#include <sys/mman.h>

#define RELEASE_STEP ((size_t)64 << 10) /* a multiple of any page size */
/* A fault may map the whole of a large folio again, and with it pages that were let go. */
#define LARGEST_FOLIO ((size_t)2 << 20)

void input_release(const struct input *input, size_t *released, size_t position)
{
    if (!input->mapped || position > input->size || position < *released + 3 * RELEASE_STEP)
        return;
    const uintptr_t base = (uintptr_t)input->data;
    size_t from = *released > LARGEST_FOLIO ? *released - LARGEST_FOLIO : 0;
    from += -(base + from) & (RELEASE_STEP - 1);
    *released = position - ((base + position) & (RELEASE_STEP - 1));
    madvise((void *)(input->data + from), *released - from, MADV_DONTNEED);
}
