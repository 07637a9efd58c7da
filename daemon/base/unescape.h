/*
 * Undoes escapes as text streams past, so that a secret can be found however it is spelled:
 * percent, backslash and entity escapes, doubled quotes, folded lines and UTF-8, in any nesting.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* No escape is longer. */
#define LONGEST_ESCAPE 40
/* A named entity that is not ASCII, such as &auml;. */
#define LETTER_FOREIGN UINT32_MAX

struct letter {
    uint32_t code;
    size_t start; /* of its spelling in the text */
};

/* The last of `count` letters is new. Replaces the escapes that it completes; returns the count. */
size_t unescape_last(struct letter *letters, size_t count);
