#include "commands/urls.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool is_reachable(const struct ifaddrs *entry, int family)
{
    /* The bridges of containers and virtual machines are of no use to a phone. */
    static const char *const bridges[] = {"docker", "br-", "virbr", "veth"};
    for (size_t i = 0; i < COUNT_OF(bridges); i++)
        if (strncmp(entry->ifa_name, bridges[i], strlen(bridges[i])) == 0)
            return false;
    return entry->ifa_addr && entry->ifa_addr->sa_family == family &&
           (entry->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING;
}

static void add_addresses(json_t *list, const struct ifaddrs *entry, int family)
{
    for (; entry; entry = entry->ifa_next) {
        if (!is_reachable(entry, family))
            continue;
        const struct sockaddr_in *v4 = (const void *)entry->ifa_addr;
        const struct sockaddr_in6 *v6 = (const void *)entry->ifa_addr;
        char text[INET6_ADDRSTRLEN];
        if (family == AF_INET ? inet_ntop(family, &v4->sin_addr, text, sizeof text) != NULL
                              : !IN6_IS_ADDR_LINKLOCAL(&v6->sin6_addr) &&
                                    inet_ntop(family, &v6->sin6_addr, text, sizeof text) != NULL)
            json_array_append_new(list, json_string(text));
    }
}

json_t *host_addresses(void)
{
    json_t *list = json_array();
    struct ifaddrs *entries;
    if (getifaddrs(&entries) == 0) {
        add_addresses(list, entries, AF_INET);
        add_addresses(list, entries, AF_INET6);
        freeifaddrs(entries);
    }
    return list;
}

static void format_url(const struct config *config, const char *host,
                       const struct listen_address *address, char url[URL_SIZE])
{
    const bool needs_brackets = strchr(host, ':') && host[0] != '[';
    snprintf(url, URL_SIZE, "http%s://%s%s%s:%d%s", config->server.tls_certificate ? "s" : "",
             needs_brackets ? "[" : "", host, needs_brackets ? "]" : "", address_port(address),
             config->server.path_prefix ? config->server.path_prefix : "");
}

void url_from_here(const struct config *config, char url[URL_SIZE])
{
    const struct listen_address *address = &config->server.listen[0];
    char host[ADDRESS_HOST_SIZE];
    address_host(address, host);
    const char *loopback = address->address.ss_family == AF_INET ? "127.0.0.1" : "::1";
    format_url(config, address_is_any(address) ? loopback : host, address, url);
}

static void add_url(json_t *urls, const struct config *config, const char *host,
                    const struct listen_address *address)
{
    char url[URL_SIZE];
    format_url(config, host, address, url);
    json_array_append_new(urls, json_string(url));
}

json_t *urls_for_people(const struct config *config)
{
    json_t *urls = json_array(), *addresses = host_addresses();
    const struct listen_address *everywhere = NULL;
    for (size_t i = 0; i < config->server.listen_count; i++) {
        const struct listen_address *address = &config->server.listen[i];
        char host[ADDRESS_HOST_SIZE];
        address_host(address, host);
        if (address_is_any(address) && !everywhere)
            everywhere = address;
        else if (!address_is_any(address) && !address_is_loopback(address))
            add_url(urls, config, host, address);
    }
    if (everywhere) {
        char name[HOST_NAME_MAX + sizeof ".local"] = "";
        gethostname(name, HOST_NAME_MAX);
        memcpy(name + strcspn(name, "."), ".local", sizeof ".local");
        if (json_array_size(addresses) > 0)
            add_url(urls, config, json_string_value(json_array_get(addresses, 0)), everywhere);
        add_url(urls, config, name, everywhere);
    }
    if (json_array_size(urls) == 0) {
        char url[URL_SIZE];
        url_from_here(config, url);
        json_array_append_new(urls, json_string(url));
    }
    json_decref(addresses);
    return urls;
}
