/* SHA-256, for telling whether two contents are the same. */
#pragma once

#include "base/spool.h"

#include <nettle/sha2.h>

#define DIGEST_TEXT_SIZE 65

void digest_hex(const void *data, size_t size, char hex[DIGEST_TEXT_SIZE]);
bool digest_spool(const struct spool *spool, char hex[DIGEST_TEXT_SIZE], struct problem *problem);
/* For content that came in pieces. */
void digest_finish(struct sha256_ctx *context, char hex[DIGEST_TEXT_SIZE]);
