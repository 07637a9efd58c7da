/* Where a download may go, and what may go with it. No function here touches the network. */
#pragma once

#include "base/fetch.h"

#include <curl/curl.h>
#include <sys/socket.h>

/* A new handle for an http, https or webcal URL. Free it with curl_url_cleanup. */
CURLU *address_parse(const char *url, struct fetch_origin *origin, struct problem *problem);
/* 169.254.0.0/16 and fe80::/10, and the former inside an IPv6 address. */
bool address_is_link_local(const struct sockaddr *address);
/* The same for a host written as an address; false for a name. */
bool address_host_is_link_local(const char *host);
/* Whether what was meant for `first` may be sent to `next`. */
bool address_is_trusted(const struct fetch_origin *first, const struct fetch_origin *next);
/* Whether the URL holds one of the strings, however it is percent-encoded. */
bool address_holds_secret(const char *url, const json_t *secrets);

/* A new array of the URL's path, query and password, which no message may repeat. */
json_t *address_private_parts(CURLU *url);
/* The URL with no login and no query, and with its path only if that is wanted and fits. */
void address_location(CURLU *url, bool with_path, char *location, size_t capacity);
