/* One download, as the files of this folder share it. */
#pragma once

#include "base/fetch.h"

#include <curl/curl.h>

/* Each redirect and each second try is a new request, so that we choose what it carries. */
struct transfer {
    struct fetch *fetch;
    const struct fetch_rules *rules;
    int64_t deadline_ms, redirects;
    struct fetch_origin first, origin;
    bool trusted; /* every request so far went to the first origin */
    enum { WAITING, ASKING, ENDED } state;
    enum { STEP_DOCUMENT, STEP_MEMBERS, STEP_PROPERTIES } step; /* the last two are CalDAV's */
    CURLSH *cookies; /* they last for this download only */

    CURL *request;
    CURLU *url;
    struct curl_slist *headers;
    bool refused_address, opened_socket, write_failed;
    int64_t heard_ms;     /* when the body last grew; 0 before that */
    struct buffer excuse; /* the start of an error's body */
};

/* request.c. A failure leaves its reason in the fetch; call request_end in any case. */
bool request_start(struct transfer *transfer, const char *url, CURLM *multi);
void request_end(struct transfer *transfer, CURLM *multi);

/* reply.c */
long reply_status(const struct transfer *transfer);
/* Whether the status is that of what the step asked for. */
bool reply_is_wanted(const struct transfer *transfer);
/* libcurl's write function. */
size_t reply_receive(char *data, size_t one, size_t size, void *context);
/* Whether it has gone quiet after all that is of use: an error's words, or a whole picture. */
bool reply_has_settled(const struct transfer *transfer);
/* Whether a CalDAV step was turned down, and not by a fault that may pass. */
bool reply_declines_method(const struct transfer *transfer);
bool reply_asks_for_digest(const struct transfer *transfer);
/* A new absolute URL, or NULL when the reply is no redirect. Free it with curl_free. */
char *reply_redirect(const struct transfer *transfer);
/* Sets the fetch's outcome, and its labels or its problem. */
void reply_judge(const struct transfer *transfer, CURLcode code);
