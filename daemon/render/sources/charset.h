/* Bytes as text, with each label meaning what it does to a browser (the WHATWG Encoding Standard).
 */
#pragma once

#include "base/buffer.h"
#include "render/context.h"

/*
 * Appends UTF-8. What is not Unicode is read as `chosen` (or NULL), else as `declared` (or empty),
 * else as Windows-1252 if it could be that. Only in the chosen one is a stray byte refused.
 */
bool charset_decode(const struct input *input, const char *chosen, const char *declared,
                    struct buffer *text, struct problem *problem);
/* The UTF-8 of what Windows-1252 has at a byte from 0x80 to 0x9f; empty where it has nothing. */
const char *charset_windows_character(uint8_t byte);
