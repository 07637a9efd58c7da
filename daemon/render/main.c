#include "base/sanitizer.h"
#include "render/caps.h"
#include "render/command/command.h"
#include "render/worker/serve.h"

#include <stdlib.h>
#include <string.h>

#if !SANITIZED
/*
 * Libraries report a failed allocation as a damaged file, or abort. Standing in front of glibc's
 * allocator lets us name the memory limit instead. This is here so that no other program links it.
 */
void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *block, size_t size) __asm__("__libc_realloc");

static void *watch(void *block, size_t size)
{
    if (!block && size > 0)
        caps_note_failed_allocation();
    return block;
}

void *malloc(size_t size)
{
    return watch(glibc_malloc(size), size);
}

void *calloc(size_t nmemb, size_t size)
{
    return watch(glibc_calloc(nmemb, size), size);
}

void *realloc(void *ptr, size_t size)
{
    return watch(glibc_realloc(ptr, size), size);
}
#endif

int main(int count, char **words)
{
    if (count == 2 && strcmp(words[1], "--worker") == 0)
        return serve_daemon();
    return command_run(count, words);
}
