/* Compiles a file into the program. The object must list the file as a prerequisite. */
#pragma once

/* Declares `const char name[]` and `name_end[]`; a NUL follows the content. */
#define EMBED_FILE(name, path)                                                                     \
    __asm__(".pushsection .rodata\n" #name ":\n.incbin \"" path "\"\n" #name "_end:\n"             \
            ".byte 0\n.popsection\n");                                                             \
    extern const char name[] __attribute__((visibility("hidden"))); /* NOLINT */                   \
    extern const char name##_end[] __attribute__((visibility("hidden")))
