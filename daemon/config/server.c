#include "config/sections.h"
#include "config/values.h"
#include "config/zones.h"

#include <ctype.h>
#include <string.h>

#define FIELD(name) offsetof(struct server_config, name)
#define WHOLE_RECORD 0

static bool read_listen(struct loader *loader, const struct key *key, const char *value,
                        void *record)
{
    struct server_config *server = record;
    char **words = NULL;
    if (!read_words(loader, key, value, &words))
        return false;
    for (server->listen_count = 0; *words; words++) {
        if (server->listen_count == LISTEN_MAX)
            return problem_set(loader->problem, PROBLEM_MALFORMED, "give at most %d addresses",
                               LISTEN_MAX);
        if (!address_parse_listen(*words, &server->listen[server->listen_count++]))
            return value_refuse(loader, *words,
                                "an address and port, such as 127.0.0.1:8180, 0.0.0.0:8180 or "
                                "[::]:8180");
    }
    return server->listen_count > 0 || value_refuse(loader, value, "an address");
}

static bool read_zone(struct loader *loader, const struct key *key, const char *value, void *field)
{
    (void)key;
    char zone[ZONE_NAME_SIZE];
    return zone_resolve(value, zone, loader->problem) && value_keep(loader, zone, field);
}

/* Takes a locale's name as well: de_DE.UTF-8 becomes de-DE. */
static bool read_language(struct loader *loader, const struct key *key, const char *value,
                          void *field)
{
    (void)key;
    char tag[36];
    bool ok = text_copy(tag, sizeof tag, value);
    tag[strcspn(tag, ".@")] = '\0';
    const size_t primary = strcspn(tag, "-_");
    for (size_t i = 0; tag[i]; i++) {
        const int c = (unsigned char)tag[i];
        ok = ok && (i < primary ? isalpha(c) : isalnum(c) || c == '-' || c == '_');
        tag[i] = (char)(i < primary ? tolower(c) : c == '_' ? '-' : c);
    }
    if (!ok || primary < 2 || primary > 3)
        return value_refuse(loader, value, "a language tag, such as en, de or pt-BR");
    return value_keep(loader, tag, field);
}

static bool read_token(struct loader *loader, const struct key *key, const char *value, void *field)
{
    if (!read_file_line(loader, key, value, field))
        return false;
    for (const char *at = *(char **)field; *at; at++)
        if (!isgraph((unsigned char)*at))
            return problem_set(loader->problem, PROBLEM_MALFORMED,
                               "%s must hold only the token: ASCII letters, digits and "
                               "punctuation, with no space",
                               value);
    return true;
}

static bool read_prefix(struct loader *loader, const struct key *key, const char *value,
                        void *field)
{
    (void)key;
    char *prefix = arena_printf(loader->arena, "/%s/", value + strspn(value, "/"));
    if (!prefix)
        return problem_no_memory(loader->problem);
    bool ok = strlen(prefix) <= 128 && !strstr(prefix, "/./") && !strstr(prefix, "/../");
    for (size_t length = strlen(prefix); length > 0 && prefix[length - 1] == '/';)
        prefix[--length] = '\0';
    for (const char *at = prefix; *at; at++)
        ok = ok && (isalnum((unsigned char)*at) || strchr("/-._~", *at));
    *(char **)field = prefix[0] ? prefix : NULL;
    return (ok && !strstr(prefix, "//")) ||
           value_refuse(loader, value, "a short path of letters and digits, such as /signs/hall");
}

static bool read_hosts(struct loader *loader, const struct key *key, const char *value, void *field)
{
    if (!read_words(loader, key, value, field))
        return false;
    for (char **host = *(char ***)field; *host; host++)
        if (!read_host(loader, key, *host, host))
            return false;
    return true;
}

static bool read_log_level(struct loader *loader, const struct key *key, const char *value,
                           void *field)
{
    (void)key;
    static const char *const names[] = {"error", "warning", "info", "debug", NULL};
    static const enum log_level levels[] = {LEVEL_ERROR, LEVEL_WARNING, LEVEL_INFO, LEVEL_DEBUG};
    const int index = value_choose(loader, value, names);
    if (index >= 0)
        *(enum log_level *)field = levels[index];
    return index >= 0;
}

static bool add_model(struct loader *loader, const struct key *key, const char *path)
{
    char *text = NULL;
    struct panel_error error;
    return read_file_text(loader, key, path, &text) &&
           (model_add(text, path, &error) ||
            problem_set(loader->problem, PROBLEM_MALFORMED, "%s", error.message));
}

static bool read_model_files(struct loader *loader, const struct key *key, const char *value,
                             void *field)
{
    if (!read_list(loader, key, value, field))
        return false;
    for (char **path = *(char ***)field; *path; path++)
        if (!read_path(loader, key, *path, path) || !add_model(loader, key, *path))
            return false;
    return true;
}

const struct key server_keys[] = {
    {"listen", read_listen, WHOLE_RECORD, "127.0.0.1:8180", 0, 0},
    {"state_dir", read_path, FIELD(state_dir), DEFAULT_STATE_DIR, 0, 0},
    {"timezone", read_zone, FIELD(timezone), NULL, 0, 0},
    {"language", read_language, FIELD(language), NULL, 0, 0},
    {"token_file", read_token, FIELD(token), NULL, 0, 0},
    {"read_token_file", read_token, FIELD(read_token), NULL, 0, 0},
    {"tls_certificate", read_file_text, FIELD(tls_certificate), NULL, 0, 0},
    {"tls_key", read_file_text, FIELD(tls_key), NULL, 0, 0},
    {"path_prefix", read_prefix, FIELD(path_prefix), NULL, 0, 0},
    {"allowed_hosts", read_hosts, FIELD(allowed_hosts), "", 0, 0},
    {"dashboards_dir", read_path, FIELD(dashboards_dir), "dashboards", 0, 0},
    {"playlists_dir", read_path, FIELD(playlists_dir), "playlists", 0, 0},
    {"model_files", read_model_files, FIELD(model_files), "", 0, 0},
    {"log_level", read_log_level, FIELD(log_level), "info", 0, 0},
    {0},
};

bool section_read_server(struct loader *loader, const struct ini_section *section,
                         struct server_config *server)
{
    if (!keys_read_section(loader, server_keys, section, server))
        return false;
    for (size_t i = 0; i < server->listen_count; i++)
        if (!server->token && !address_is_loopback(&server->listen[i]))
            return keys_refuse(loader, section, "listen",
                               "listening beyond loopback needs a token; set token_file, or run "
                               "\"epaperd setup\" to make one");
    if (server->read_token && !server->token)
        return keys_refuse(loader, section, "read_token_file",
                           "set token_file too, or anyone may write");
    if (server->read_token && strcmp(server->read_token, server->token) == 0)
        return keys_refuse(loader, section, "read_token_file",
                           "it holds the same token as token_file; give readers another");
    if (server->tls_certificate && !server->tls_key)
        return keys_refuse(loader, section, "tls_certificate", "set tls_key too");
    if (server->tls_key && !server->tls_certificate)
        return keys_refuse(loader, section, "tls_key", "set tls_certificate too");
    return true;
}
