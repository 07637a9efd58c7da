#include "config/changes.h"

#include <string.h>

static bool same_text(const char *one, const char *other)
{
    return one && other ? strcmp(one, other) == 0 : one == other;
}

static bool same_list(char *const *one, char *const *other)
{
    for (; *one && same_text(*one, *other); one++)
        other++;
    return !*one && !*other;
}

bool config_same_listen(const struct config *one, const struct config *other)
{
    const struct server_config *a = &one->server, *b = &other->server;
    bool same = a->listen_count == b->listen_count;
    for (size_t i = 0; same && i < a->listen_count; i++)
        same = a->listen[i].length == b->listen[i].length &&
               memcmp(&a->listen[i].address, &b->listen[i].address, a->listen[i].length) == 0;
    return same;
}

bool config_same_mqtt(const struct config *one, const struct config *other)
{
    const struct mqtt_config *a = &one->mqtt, *b = &other->mqtt;
    /* Certificates are known here only by name, and may have been renewed. */
    if (b->ca_file || b->certificate_file || a->ca_file || a->certificate_file)
        return false;
    bool same = same_text(a->host, b->host) && a->port == b->port && same_text(a->node, b->node) &&
                same_list(a->groups, b->groups) && same_text(a->username, b->username) &&
                same_text(a->password, b->password) && a->tls == b->tls &&
                a->keepalive_ms == b->keepalive_ms &&
                a->session_expiry_ms == b->session_expiry_ms && a->discovery == b->discovery &&
                same_text(a->discovery_prefix, b->discovery_prefix) &&
                one->limits.render.body_bytes == other->limits.render.body_bytes &&
                one->display_count == other->display_count;
    for (size_t i = 0; same && i < one->display_count; i++)
        same = same_text(one->displays[i].name, other->displays[i].name) &&
               one->displays[i].panel.model == other->displays[i].panel.model;
    return same;
}
