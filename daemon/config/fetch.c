/* [fetch] and [secret:NAME]: how dashboards reach their sources. */
#include "base/clock.h"
#include "config/sections.h"
#include "config/values.h"

#include <string.h>
#include <strings.h>

#define FETCH(name) offsetof(struct fetch_config, name)
#define SECRET(name) offsetof(struct secret_config, name)

static bool read_url(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    if (strncasecmp(value, "http://", 7) != 0 && strncasecmp(value, "https://", 8) != 0)
        return value_refuse(loader, value, "a URL that starts with http:// or https://");
    return value_keep(loader, value, field);
}

const struct key fetch_keys[] = {
    {"timeout", read_duration, FETCH(timeout_ms), "20s", 50, 10 * MINUTE_MS},
    {"source_size", read_size, FETCH(source_bytes), "8MiB", 128, 1 << 30},
    {"redirects", read_count, FETCH(redirects), "5", 0, 50},
    {"allow_link_local", read_boolean, FETCH(allow_link_local), "no", 0, 0},
    {"ca_file", read_readable_path, FETCH(ca_file), NULL, 0, 0},
    {"weather_url", read_url, FETCH(weather_url), NULL, 0, 0},
    {0},
};

const struct key secret_keys[] = {
    {"host", read_host, SECRET(host), NULL, 0, 0},
    {"value", read_prose, SECRET(value), NULL, 0, 0},
    {"value_file", read_file_line, SECRET(value), NULL, 0, 0},
    {0},
};

bool section_read_secret(struct loader *loader, const struct ini_section *section,
                         struct secret_config *secret)
{
    if (!value_keep(loader, section->name, &secret->name) ||
        !keys_read_section(loader, secret_keys, section, secret) ||
        !keys_exclude(loader, section, "value", "value_file"))
        return false;
    if (secret->host && secret->value)
        return true;
    problem_set(loader->problem, PROBLEM_MALFORMED, "[secret:%s] needs %s", section->name,
                secret->host ? "a value or a value_file"
                             : "a host: the only one that the secret is ever sent to");
    return ini_blame(loader->problem, section->line);
}
