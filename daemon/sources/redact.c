#include "sources/redact.h"

#include "base/file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static void redact_bytes(char *data, size_t size, const json_t *secrets)
{
    for (size_t i = 0; i < json_array_size(secrets); i++) {
        const json_t *secret = json_array_get(secrets, i);
        const size_t length = json_string_length(secret);
        for (char *at = data;
             (at = memmem(at, size - (size_t)(at - data), json_string_value(secret), length));
             at += length)
            memset(at, '*', length);
    }
}

void redact_text(char *text, const json_t *secrets)
{
    redact_bytes(text, strlen(text), secrets);
}

bool redact_spool(const struct spool *spool, const json_t *secrets, struct problem *problem)
{
    if (spool->size == 0 || json_array_size(secrets) == 0)
        return true;
    char *data = mmap(NULL, spool->size, PROT_READ | PROT_WRITE, MAP_SHARED, spool->fd, 0);
    if (data == MAP_FAILED)
        return file_problem(problem, "read", "a fetched document");
    redact_bytes(data, spool->size, secrets);
    munmap(data, spool->size);
    return true;
}

static json_t *redacted_string(const char *text, const json_t *secrets)
{
    char *copy = strdup(text);
    if (copy)
        redact_text(copy, secrets);
    json_t *string = json_string(copy);
    free(copy);
    return string ? string : json_null();
}

static json_t *redacted_copy(json_t *value, const json_t *secrets)
{
    const char *key;
    size_t index;
    json_t *member, *copy;
    switch (json_typeof(value)) {
    case JSON_STRING:
        return redacted_string(json_string_value(value), secrets);
    case JSON_ARRAY:
        copy = json_array();
        json_array_foreach (value, index, member)
            json_array_append_new(copy, redacted_copy(member, secrets));
        return copy;
    case JSON_OBJECT:
        copy = json_object();
        json_object_foreach (value, key, member) {
            json_t *name = redacted_string(key, secrets);
            json_object_set_new(copy, json_string_value(name), redacted_copy(member, secrets));
            json_decref(name);
        }
        return copy;
    default:
        return json_incref(value);
    }
}

json_t *redact_value(json_t *value, const json_t *secrets)
{
    if (!value || json_array_size(secrets) == 0)
        return value;
    json_t *copy = redacted_copy(value, secrets);
    json_decref(value);
    return copy;
}
