/* SHA-256, for telling whether two contents are the same. */
#pragma once

#include <stddef.h>

#define DIGEST_TEXT_SIZE 65

void digest_hex(const void *data, size_t size, char hex[DIGEST_TEXT_SIZE]);
