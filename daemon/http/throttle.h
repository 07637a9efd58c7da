/* Remembers which addresses have been sending wrong tokens. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

#define THROTTLE_FREE_FAILURES 10
/* One failure is forgiven in this time. */
#define THROTTLE_FORGIVE_MS INT64_C(5000)

/* An IPv4 address or an IPv6 /64, as one host can use a whole /64. */
struct throttle_key {
    uint8_t bytes[9];
};

/* Start from {0}. */
struct throttle {
    struct throttle_entry {
        struct throttle_key key;
        int64_t clear_at; /* when all its failures are forgiven */
    } entries[128];
};

struct throttle_key throttle_key_of(const struct sockaddr_storage *address);
bool throttle_applies(const struct throttle *throttle, struct throttle_key key, int64_t now_ms);
void throttle_note_failure(struct throttle *throttle, struct throttle_key key, int64_t now_ms);
