/* Failed downloads in words that stay the same from one attempt to the next. */
#pragma once

#include "base/fetch.h"

#include <curl/curl.h>

/* Each sets a 422 and returns false. */
bool failure_of_transfer(CURLcode code, const struct fetch_origin *origin,
                         const struct fetch_rules *rules, struct problem *problem);
/* `reason` is the server's own, or empty. The advice may be NULL. */
bool failure_of_status(long status, const struct fetch_origin *origin, const char *reason,
                       const char *advice_if_denied, struct problem *problem);
bool failure_of_link_local(const struct fetch_origin *origin, struct problem *problem);
