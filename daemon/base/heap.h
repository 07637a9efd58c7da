#pragma once

#include "base/sanitizer.h"

#include <malloc.h>

/* Gives freed memory back to the system. Under a sanitizer, glibc's heap was never set up. */
static inline void heap_shrink(void)
{
    if (!SANITIZED)
        malloc_trim(0);
}
