#include "http/throttle.h"

#include "base/text.h"

#include <netinet/in.h>
#include <string.h>

#define THROTTLED_BEYOND_MS ((THROTTLE_FREE_FAILURES - 1) * THROTTLE_FORGIVE_MS)
#define MOST_OWED_MS (THROTTLED_BEYOND_MS + 2 * THROTTLE_FORGIVE_MS)

struct throttle_key throttle_key_of(const struct sockaddr_storage *address)
{
    struct throttle_key key = {{0}};
    if (address->ss_family == AF_INET) {
        struct sockaddr_in four;
        memcpy(&four, address, sizeof four);
        memcpy(key.bytes + 1, &four.sin_addr, 4);
    } else if (address->ss_family == AF_INET6) {
        struct sockaddr_in6 copy;
        memcpy(&copy, address, sizeof copy);
        const struct in6_addr *six = &copy.sin6_addr;
        const bool is_four = IN6_IS_ADDR_V4MAPPED(six);
        key.bytes[0] = !is_four;
        memcpy(key.bytes + 1, six->s6_addr + (is_four ? 12 : 0), is_four ? 4 : 8);
    }
    return key;
}

bool throttle_applies(const struct throttle *throttle, struct throttle_key key, int64_t now_ms)
{
    for (size_t i = 0; i < COUNT_OF(throttle->entries); i++)
        if (throttle->entries[i].clear_at > now_ms + THROTTLED_BEYOND_MS &&
            memcmp(&throttle->entries[i].key, &key, sizeof key) == 0)
            return true;
    return false;
}

void throttle_note_failure(struct throttle *throttle, struct throttle_key key, int64_t now_ms)
{
    /* A new address takes the place of the one that owes least. */
    struct throttle_entry *entry = throttle->entries;
    bool known = false;
    for (size_t i = 0; i < COUNT_OF(throttle->entries) && !known; i++) {
        known = memcmp(&throttle->entries[i].key, &key, sizeof key) == 0;
        if (known || throttle->entries[i].clear_at < entry->clear_at)
            entry = &throttle->entries[i];
    }
    const int64_t earlier = known && entry->clear_at > now_ms ? entry->clear_at - now_ms : 0;
    const int64_t owed = earlier + THROTTLE_FORGIVE_MS;
    *entry = (struct throttle_entry){key, now_ms + (owed < MOST_OWED_MS ? owed : MOST_OWED_MS)};
}
