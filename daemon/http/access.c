#include "http/access.h"

#include "base/digest.h"

#include <arpa/inet.h>
#include <nettle/memops.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define HOST_SIZE 256

/* "Sign.local.:8180" gives "Sign.local", and "[::1]:80" gives "[::1]". */
static void host_without_port(const char *authority, char name[HOST_SIZE])
{
    size_t length = authority[0] == '[' ? strcspn(authority, "]") + 1 : strcspn(authority, ":");
    length -= length > 0 && authority[length - 1] == '.';
    snprintf(name, HOST_SIZE, "%.*s", length < HOST_SIZE ? (int)length : 0, authority);
}

static bool is_listed(const struct server_config *settings, const char *authority)
{
    char name[HOST_SIZE];
    host_without_port(authority, name);
    for (char **allowed = settings->allowed_hosts; allowed && *allowed; allowed++)
        if (strcasecmp(*allowed, name) == 0 || strcasecmp(*allowed, authority) == 0)
            return true;
    return false;
}

/* Whether this is a name that no stranger's DNS server could point at the sign. */
static bool is_own_host(const char *authority)
{
    char name[HOST_SIZE], own[HOST_SIZE] = "";
    struct in_addr address;
    host_without_port(authority, name);
    const char *last_label = strrchr(name, '.');
    if (name[0] == '[' || inet_pton(AF_INET, name, &address) == 1 ||
        strcasecmp(last_label ? last_label + 1 : name, "localhost") == 0)
        return true;
    if (gethostname(own, sizeof own - 1) != 0 || strncasecmp(name, own, strlen(own)) != 0)
        return false;
    const char *rest = name + strlen(own);
    return !rest[0] || strcasecmp(rest, ".local") == 0;
}

static bool same_text(const char *header, const char *text)
{
    return header && strcasecmp(header, text) == 0;
}

static bool is_own_origin(const struct server_config *settings, const struct site_headers *headers)
{
    const char *scheme_end = strstr(headers->origin, "://");
    if (!scheme_end)
        return false;
    const char *authority = scheme_end + 3;
    if (same_text(headers->host, authority) || is_listed(settings, authority))
        return true;
    /* A proxy may have rewritten Host. That hides a rebound name, which only a token defeats. */
    return settings->token && (same_text(headers->forwarded_host, authority) ||
                               same_text(headers->fetch_site, "same-origin"));
}

bool access_check_site(const struct server_config *settings, const struct site_headers *headers,
                       bool changes_state, struct problem *problem)
{
    if (!settings->token && headers->host && !is_own_host(headers->host) &&
        !is_listed(settings, headers->host))
        return problem_set(problem, PROBLEM_FORBIDDEN,
                           "this sign has no token and does not know itself as \"%.100s\"; use its "
                           "address, or add the name to allowed_hosts in [server]",
                           headers->host);
    if (headers->origin && !is_own_origin(settings, headers))
        return problem_set(problem, PROBLEM_FORBIDDEN,
                           "a page from \"%.100s\" may not use this sign; if that is your proxy, "
                           "add its name to allowed_hosts in [server]",
                           headers->origin);
    if (!headers->origin && changes_state &&
        (same_text(headers->fetch_site, "cross-site") ||
         same_text(headers->fetch_site, "same-site")))
        return problem_set(problem, PROBLEM_FORBIDDEN,
                           "a page from another site may not change this sign; use its console");
    return true;
}

/* Digests are compared, so that not even the token's length shows. */
static bool is_token(const char offered[DIGEST_TEXT_SIZE], const char *token)
{
    char wanted[DIGEST_TEXT_SIZE];
    if (!token)
        return false;
    digest_hex(token, strlen(token), wanted);
    return memeql_sec(offered, wanted, sizeof wanted);
}

enum access access_granted(const struct server_config *settings, const char *authorization)
{
    if (!settings->token)
        return ACCESS_FULL;
    if (!authorization || strncasecmp(authorization, "Bearer ", 7) != 0)
        return ACCESS_NO_TOKEN;
    const char *token = authorization + 7 + strspn(authorization + 7, " \t");
    size_t length = strlen(token);
    while (length > 0 && strchr(" \t\r", token[length - 1]))
        length--;

    char offered[DIGEST_TEXT_SIZE];
    digest_hex(token, length, offered);
    const bool full = is_token(offered, settings->token);
    const bool read = is_token(offered, settings->read_token);
    return full ? ACCESS_FULL : read ? ACCESS_READ : ACCESS_WRONG_TOKEN;
}
