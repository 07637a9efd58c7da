/* Request bodies: however the network cuts one up, it gives the same file and parameters. */
#include "http/body.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct outcome {
    bool ok;
    struct buffer content;
    struct parameters parameters;
};

static void receive(const char *type, const uint8_t *data, size_t size, size_t piece,
                    struct outcome *outcome)
{
    *outcome = (struct outcome){.ok = true, .parameters.groups = ~0U};
    struct problem problem;
    struct spool content = SPOOL_EMPTY;
    struct body body = {type, &content, &outcome->parameters};
    for (size_t done = 0; outcome->ok && done < size; done += piece)
        outcome->ok =
            body_feed(&body, data + done, size - done < piece ? size - done : piece, &problem);
    outcome->ok = outcome->ok && body_finish(&body, &problem) &&
                  spool_read(&content, &outcome->content, &problem);
    body_free(&body);
    spool_close(&content);
}

static bool same(const struct outcome *a, const struct outcome *b)
{
    if (!a->ok || !b->ok)
        return a->ok == b->ok;
    return a->content.size == b->content.size &&
           memcmp(a->content.data, b->content.data, a->content.size) == 0 &&
           (a->parameters.values == b->parameters.values ||
            json_equal(a->parameters.values, b->parameters.values));
}

/* The first line is the Content-Type. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *end = memchr(data, '\n', size);
    char *type = end ? strndup((const char *)data, (size_t)(end - data)) : NULL;
    const size_t skipped = end ? (size_t)(end - data) + 1 : 0;
    struct outcome whole, cut;
    receive(type, data + skipped, size - skipped, size, &whole);
    receive(type, data + skipped, size - skipped, 1 + size % 37, &cut);
    if (!same(&whole, &cut))
        abort();
    buffer_free(&whole.content);
    buffer_free(&cut.content);
    json_decref(whole.parameters.values);
    json_decref(cut.parameters.values);
    free(type);
    return 0;
}
