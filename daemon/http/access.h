/* Who may ask: tokens, and the checks that keep other sites in a browser away from the sign. */
#pragma once

#include "config/config.h"

/* A request's headers, each NULL when absent. */
struct site_headers {
    const char *host, *origin;
    const char *forwarded_host; /* X-Forwarded-Host */
    const char *fetch_site;     /* Sec-Fetch-Site */
};

enum access { ACCESS_NO_TOKEN, ACCESS_WRONG_TOKEN, ACCESS_READ, ACCESS_FULL };

/* A 403 for a request that a browser sent on behalf of another site. */
bool access_check_site(const struct server_config *settings, const struct site_headers *headers,
                       bool changes_state, struct problem *problem);
/* What an Authorization header, or NULL, grants. The time taken reveals nothing of a token. */
enum access access_granted(const struct server_config *settings, const char *authorization);
