#include "base/clock.h"
#include "config/sections.h"
#include "config/values.h"

#include <string.h>
#include <unistd.h>

#define FIELD(name) offsetof(struct mqtt_config, name)

static bool read_broker(struct loader *loader, const struct key *key, const char *value,
                        void *field)
{
    const char *colon = strchr(value, ':');
    if (colon && colon == strrchr(value, ':'))
        return value_refuse(loader, value, "a host alone; the port has a key of its own");
    return read_host(loader, key, value, field);
}

static bool is_reserved(const char *node)
{
    return strcmp(node, "group") == 0 || strcmp(node, "reply") == 0;
}

static bool read_node(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    if (is_reserved(value))
        return value_refuse(loader, value, "free, since other topics use that name");
    return text_check_name(value, "node", loader->problem) && value_keep(loader, value, field);
}

static bool read_groups(struct loader *loader, const struct key *key, const char *value,
                        void *field)
{
    if (!read_words(loader, key, value, field))
        return false;
    for (char **group = *(char ***)field; *group; group++)
        if (!text_check_name(*group, "group", loader->problem))
            return false;
    return true;
}

static bool read_topic(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    const size_t length = strlen(value);
    if (strpbrk(value, "+#") || value[length - 1] == '/' || length > 100)
        return value_refuse(loader, value, "a short topic with no '+', '#' or '/' at its end");
    return value_keep(loader, value, field);
}

const struct key mqtt_keys[] = {
    {"host", read_broker, FIELD(host), NULL, 0, 0},
    {"port", read_int, FIELD(port), NULL, 1, UINT16_MAX},
    {"node", read_node, FIELD(node), NULL, 0, 0},
    {"groups", read_groups, FIELD(groups), "", 0, 0},
    {"username", read_prose, FIELD(username), NULL, 0, 0},
    {"password", read_prose, FIELD(password), NULL, 0, 0},
    {"password_file", read_file_line, FIELD(password), NULL, 0, 0},
    {"tls", read_boolean, FIELD(tls), NULL, 0, 0},
    {"ca_file", read_readable_path, FIELD(ca_file), NULL, 0, 0},
    {"certificate_file", read_readable_path, FIELD(certificate_file), NULL, 0, 0},
    {"key_file", read_readable_path, FIELD(key_file), NULL, 0, 0},
    {"keepalive", read_duration, FIELD(keepalive_ms), "60s", 5 * SECOND_MS, 18 * HOUR_MS},
    {"session_expiry", read_duration, FIELD(session_expiry_ms), "7d", 0, 3650 * DAY_MS},
    {"discovery", read_boolean, FIELD(discovery), "yes", 0, 0},
    {"discovery_prefix", read_topic, FIELD(discovery_prefix), "homeassistant", 0, 0},
    {0},
};

static bool name_node_after_host(struct loader *loader, struct mqtt_config *mqtt)
{
    char name[HOST_NAME_MAX + 1] = "";
    gethostname(name, sizeof name - 1);
    name[strcspn(name, ".")] = '\0';
    struct problem unusable;
    const bool usable = text_check_name(name, "node", &unusable) && !is_reserved(name);
    return value_keep(loader, usable ? name : "epaperd", &mqtt->node);
}

bool section_read_mqtt(struct loader *loader, const struct ini_section *section,
                       struct mqtt_config *mqtt)
{
    if (!keys_read_section(loader, mqtt_keys, section, mqtt) ||
        !keys_exclude(loader, section, "password", "password_file"))
        return false;
    const struct ini_entry *tls = section ? ini_section_find(section, "tls") : NULL;
    if (!tls || !tls->value[0])
        mqtt->tls = mqtt->ca_file || mqtt->certificate_file || mqtt->port == 8883;
    if (mqtt->port == 0)
        mqtt->port = mqtt->tls ? 8883 : 1883;

    if (mqtt->password && !mqtt->username)
        return keys_refuse(loader, section, "username", "a password needs one");
    if (mqtt->certificate_file && !mqtt->key_file)
        return keys_refuse(loader, section, "certificate_file", "set key_file too");
    if (mqtt->key_file && !mqtt->certificate_file)
        return keys_refuse(loader, section, "key_file", "set certificate_file too");
    return mqtt->node || name_node_after_host(loader, mqtt);
}
