#include "base/digest.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>

void digest_hex(const void *data, size_t size, char hex[DIGEST_TEXT_SIZE])
{
    struct sha256_ctx context;
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_init(&context);
    if (size > 0)
        sha256_update(&context, size, data);
    sha256_digest(&context, sizeof digest, digest);
    base16_encode_update(hex, sizeof digest, digest);
    hex[DIGEST_TEXT_SIZE - 1] = '\0';
}
