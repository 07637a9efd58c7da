/* X.509 certificates in PEM. */
#pragma once

#include "base/buffer.h"
#include "base/problem.h"

struct certificate_facts {
    int64_t expires_ms;
    char public_key[64]; /* "sha256//BASE64" */
};

/* A new key and a self-signed certificate for the given array of host names and addresses. */
bool certificate_make(const json_t *hosts, struct buffer *certificate, struct buffer *key,
                      struct problem *problem);
/* Of the first certificate in the text. */
bool certificate_inspect(const char *pem, struct certificate_facts *facts, struct problem *problem);
