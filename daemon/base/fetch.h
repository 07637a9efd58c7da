/* Downloads over http and https: the "fetch" module, so that libcurl is loaded on first use. */
#pragma once

#include "base/spool.h"

#include <stdatomic.h>

#define FETCH_HOST_SIZE 256
/* Between the replies that make up a CalDAV collection. XML cannot hold it. */
#define FETCH_DAV_SEPARATOR "\f"

struct fetch_rules {
    int64_t timeout_ms; /* for one download, redirects included */
    int64_t most_bytes; /* after decompression */
    int64_t redirects;
    bool allow_link_local;
    const char *ca_file;     /* more certificate authorities, or NULL */
    const atomic_bool *stop; /* ends the downloads once true; may be NULL */
};

/* What a server said about a document, and what lets it answer "not modified". */
struct fetch_labels {
    char content_type[128], etag[160], last_modified[48];
    char location[256]; /* after redirects, for relative links; with no login, query or secret */
    /* What asking has taught about the server, so that the next time takes one request. */
    bool wants_digest, wants_browser, lacks_caldav;
};

/* How one kind of document is asked for. */
struct fetch_manner {
    bool is_calendar;             /* it may be a CalDAV collection, or on Outlook's server */
    bool is_rationed;             /* its server takes few requests at once, so these take turns */
    const char *advice_if_denied; /* or NULL */
};

struct fetch {
    const char *url; /* webcal:// means https:// */
    /* These reach the URL's own scheme, host and port only. Each may be NULL. */
    const json_t *headers; /* an object of strings */
    const char *username, *password;
    const json_t *secrets; /* an array of strings that no redirect may carry elsewhere */
    struct fetch_manner manner;

    struct fetch_labels labels; /* given: those of the copy held, if any; returned: the new ones */
    enum { FETCH_FAILED, FETCH_DONE, FETCH_NOT_MODIFIED } outcome;
    struct spool body;      /* set by run; the caller closes it */
    struct problem problem; /* names the host, never the rest of the URL; has any Retry-After */
};

struct fetch_origin {
    bool secure;
    char host[FETCH_HOST_SIZE]; /* an IPv6 address keeps its brackets */
    int port;
    bool has_password;
};

struct fetcher {
    /* Runs the downloads side by side, and returns when all have ended. Thread-safe. */
    void (*run)(struct fetch *fetches, size_t count, const struct fetch_rules *rules);
    /* Where a URL leads, with no network. One that run would refuse is a 422. */
    bool (*origin)(const char *url, struct fetch_origin *origin, struct problem *problem);
};

extern const struct fetcher fetcher;

/* Loads the module. */
const struct fetcher *fetch_load(struct problem *problem);
/* One plain download into an empty spool. Too large is a 413, any other failure a 422. */
bool fetch_url(const char *url, const struct fetch_rules *rules, struct spool *out,
               struct problem *problem);
