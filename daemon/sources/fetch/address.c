#include "sources/fetch/address.h"

#include "base/text.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LONGEST_URL 8192
#define SHORTEST_PRIVATE 4

static bool read_part(CURLU *handle, CURLUPart part, unsigned flags, char *text, size_t capacity)
{
    char *value = NULL;
    const bool found =
        curl_url_get(handle, part, &value, flags) == CURLUE_OK && text_copy(text, capacity, value);
    curl_free(value);
    return found;
}

static bool read_origin(CURLU *handle, struct fetch_origin *origin)
{
    char scheme[8], port[8], *password = NULL;
    int64_t number;
    if (!read_part(handle, CURLUPART_SCHEME, 0, scheme, sizeof scheme) ||
        !read_part(handle, CURLUPART_HOST, 0, origin->host, sizeof origin->host) ||
        !read_part(handle, CURLUPART_PORT, CURLU_DEFAULT_PORT, port, sizeof port) ||
        !text_to_integer(port, 1, UINT16_MAX, &number))
        return false;
    origin->secure = strcasecmp(scheme, "https") == 0;
    origin->port = (int)number;
    origin->has_password = curl_url_get(handle, CURLUPART_PASSWORD, &password, 0) == CURLUE_OK;
    curl_free(password);
    return true;
}

/* As a browser does. libcurl would send a query's accents raw, which many servers refuse. */
static void append_escaped(const char *address, struct buffer *out)
{
    const char *after_host = address + strcspn(address, "/?#");
    for (const char *at = address; *at; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte == ' ' || (byte >= 0x80 && at >= after_host))
            buffer_printf(out, "%%%02X", byte);
        else
            buffer_append(out, at, 1);
    }
}

/* Writes the URL as libcurl takes it: webcal is https. */
static bool normalise(const char *url, struct buffer *out)
{
    static const struct {
        const char *given, *meant;
    } schemes[] = {{"http://", "http://"},
                   {"https://", "https://"},
                   {"webcal://", "https://"},
                   {"webcals://", "https://"}};
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const size_t length = strlen(schemes[i].given);
        if (strncasecmp(url, schemes[i].given, length) != 0)
            continue;
        buffer_printf(out, "%s", schemes[i].meant);
        append_escaped(url + length, out);
        return true;
    }
    return false;
}

CURLU *address_parse(const char *url, struct fetch_origin *origin, struct problem *problem)
{
    char copy[LONGEST_URL];
    struct buffer normal = {0};
    if (!text_copy(copy, sizeof copy, url)) {
        problem_set(problem, PROBLEM_UNUSABLE, "the URL is longer than %d bytes", LONGEST_URL - 1);
        return NULL;
    }
    if (!normalise(text_trim(copy), &normal)) {
        problem_set(problem, PROBLEM_UNUSABLE, "a URL must start with http:// or https://");
        return NULL;
    }
    CURLU *handle = normal.failed ? NULL : curl_url();
    const CURLUcode code = handle ? curl_url_set(handle, CURLUPART_URL, buffer_text(&normal), 0)
                                  : CURLUE_OUT_OF_MEMORY;
    buffer_free(&normal);
    if (code == CURLUE_OK && read_origin(handle, origin))
        return handle;
    problem_set(problem, PROBLEM_UNUSABLE, "the URL is not valid: %s",
                code == CURLUE_OK ? "bad host or port" : curl_url_strerror(code));
    curl_url_cleanup(handle);
    return NULL;
}

static bool is_link_local_v4(const uint8_t *bytes)
{
    return bytes[0] == 169 && bytes[1] == 254;
}

static bool is_link_local_v6(const uint8_t *bytes)
{
    /* Compatible, mapped, translated and NAT64 addresses end in an IPv4 address. */
    static const uint8_t wrappers[][12] = {
        {0}, {[10] = 0xff, 0xff}, {[8] = 0xff, 0xff}, {0, 0x64, 0xff, 0x9b}};
    for (size_t i = 0; i < COUNT_OF(wrappers); i++)
        if (memcmp(bytes, wrappers[i], sizeof wrappers[i]) == 0)
            return is_link_local_v4(bytes + sizeof wrappers[i]);
    return bytes[0] == 0xfe && (bytes[1] & 0xc0) == 0x80;
}

bool address_is_link_local(const struct sockaddr *address)
{
    if (address->sa_family == AF_INET)
        return is_link_local_v4((const uint8_t *)&((const struct sockaddr_in *)address)->sin_addr);
    return address->sa_family == AF_INET6 &&
           is_link_local_v6(((const struct sockaddr_in6 *)address)->sin6_addr.s6_addr);
}

bool address_host_is_link_local(const char *host)
{
    char bare[FETCH_HOST_SIZE];
    struct in_addr v4;
    struct in6_addr v6;
    text_copy(bare, sizeof bare, host + (host[0] == '['));
    bare[strcspn(bare, "%]")] = '\0';
    if (inet_aton(bare, &v4))
        return is_link_local_v4((const uint8_t *)&v4);
    return inet_pton(AF_INET6, bare, &v6) == 1 && is_link_local_v6(v6.s6_addr);
}

bool address_is_trusted(const struct fetch_origin *first, const struct fetch_origin *next)
{
    const bool same = first->secure == next->secure && first->port == next->port;
    const bool upgraded = !first->secure && first->port == 80 && next->secure && next->port == 443;
    return strcasecmp(first->host, next->host) == 0 && (same || upgraded);
}

bool address_holds_secret(const char *url, const json_t *secrets)
{
    /* A login page carries the first URL in a parameter, so encoded twice. */
    char *once = curl_easy_unescape(NULL, url, 0, NULL);
    char *twice = once ? curl_easy_unescape(NULL, once, 0, NULL) : NULL;
    bool found = !twice;
    for (size_t i = 0; !found && i < json_array_size(secrets); i++) {
        const char *secret = json_string_value(json_array_get(secrets, i));
        found = strcasestr(url, secret) || strcasestr(once, secret) || strcasestr(twice, secret);
    }
    curl_free(once);
    curl_free(twice);
    return found;
}

json_t *address_private_parts(CURLU *url)
{
    static const CURLUPart parts[] = {CURLUPART_QUERY, CURLUPART_PATH, CURLUPART_PASSWORD};
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        char *text = NULL;
        if (curl_url_get(url, parts[i], &text, 0) == CURLUE_OK && strlen(text) >= SHORTEST_PRIVATE)
            json_array_append_new(list, json_string_nocheck(text));
        curl_free(text);
    }
    return list;
}

void address_location(CURLU *url, bool with_path, char *location, size_t capacity)
{
    static const CURLUPart dropped[] = {CURLUPART_USER, CURLUPART_PASSWORD, CURLUPART_QUERY,
                                        CURLUPART_FRAGMENT, CURLUPART_PATH};
    CURLU *bare = curl_url_dup(url);
    for (size_t i = 0; i < COUNT_OF(dropped) - with_path; i++)
        curl_url_set(bare, dropped[i], NULL, 0);
    const bool fits = read_part(bare, CURLUPART_URL, 0, location, capacity);
    curl_url_cleanup(bare);
    if (!fits && with_path)
        address_location(url, false, location, capacity);
    else if (!fits)
        location[0] = '\0';
}
