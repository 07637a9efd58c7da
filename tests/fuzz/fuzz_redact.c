/* The first line is a secret and the rest is what a server sent, which the daemon itself scans. */
#include "base/redact.h"
#include "base/url_password.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size), *rest = text;
    const char *secret = strsep(&rest, "\n");
    const size_t length = strlen(secret);
    json_t *secrets = rest && length >= 4 && !strchr(secret, '*') ? json_pack("[s]", secret) : NULL;
    struct spool body = SPOOL_EMPTY;
    struct buffer kept = {0};
    struct problem problem;
    if (secrets && spool_append(&body, data + length + 1, size - length - 1, &problem)) {
        if (!redact_spool(&body, secrets, &problem) || !spool_read(&body, &kept, &problem) ||
            kept.size != size - length - 1 || memmem(buffer_text(&kept), kept.size, secret, length))
            abort();
        url_has_password(rest);
        url_hide_passwords(rest);
        redact_text(rest, secrets);
        if (strstr(rest, secret))
            abort();
    }
    buffer_free(&kept);
    spool_close(&body);
    json_decref(secrets);
    free(text);
    return 0;
}
