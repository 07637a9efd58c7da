#include "base/digest.h"

#include <nettle/base16.h>

void digest_finish(struct sha256_ctx *context, char hex[DIGEST_TEXT_SIZE])
{
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_digest(context, sizeof digest, digest);
    base16_encode_update(hex, sizeof digest, digest);
    hex[DIGEST_TEXT_SIZE - 1] = '\0';
}

void digest_hex(const void *data, size_t size, char hex[DIGEST_TEXT_SIZE])
{
    struct sha256_ctx context;
    sha256_init(&context);
    if (size > 0)
        sha256_update(&context, size, data);
    digest_finish(&context, hex);
}

bool digest_spool(const struct spool *spool, char hex[DIGEST_TEXT_SIZE], struct problem *problem)
{
    struct sha256_ctx context;
    uint8_t piece[16384];
    sha256_init(&context);
    for (size_t at = 0; at < spool->size; at += sizeof piece) {
        const size_t size = spool->size - at < sizeof piece ? spool->size - at : sizeof piece;
        if (!spool_read_at(spool, at, piece, size, problem))
            return false;
        sha256_update(&context, size, piece);
    }
    digest_finish(&context, hex);
    return true;
}
