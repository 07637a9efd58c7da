#include "sources/system.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/version.h"

#include <ifaddrs.h>
#include <limits.h>
#include <math.h>
#include <net/if.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysinfo.h>
#include <unistd.h>

static void add_addresses(json_t *addresses, const struct ifaddrs *first, int family)
{
    const socklen_t size =
        family == AF_INET ? sizeof(struct sockaddr_in) : sizeof(struct sockaddr_in6);
    for (const struct ifaddrs *at = first; at; at = at->ifa_next) {
        char text[NI_MAXHOST];
        /* An address with a %zone is of no use to a reader on another machine. */
        if (at->ifa_addr && at->ifa_addr->sa_family == family &&
            (at->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING &&
            getnameinfo(at->ifa_addr, size, text, sizeof text, NULL, 0, NI_NUMERICHOST) == 0 &&
            !strchr(text, '%'))
            json_array_append_new(addresses,
                                  json_pack("{s:o, s:s}", "interface",
                                            json_text_or_null(at->ifa_name), "address", text));
    }
}

json_t *system_facts(void)
{
    char hostname[HOST_NAME_MAX + 1] = "";
    struct ifaddrs *interfaces;
    struct sysinfo machine = {0};
    double load = 0;
    json_t *addresses = json_array();
    gethostname(hostname, sizeof hostname - 1);
    sysinfo(&machine);
    getloadavg(&load, 1);
    if (getifaddrs(&interfaces) == 0) {
        add_addresses(addresses, interfaces, AF_INET);
        add_addresses(addresses, interfaces, AF_INET6);
        freeifaddrs(interfaces);
    }
    return json_pack(
        "{s:o, s:O?, s:o, s:I, s:f, s:I, s:s}", "hostname", json_text_or_null(hostname), "address",
        json_object_get(json_array_get(addresses, 0), "address"), "addresses", addresses, "uptime",
        (json_int_t)(clock_boot_ms() / SECOND_MS), "load", round(load * 100) / 100, "memory",
        (json_int_t)machine.totalram * machine.mem_unit, "version", EPAPERD_VERSION);
}
