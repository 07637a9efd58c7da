/* One request of a download: where it may go, and what it carries. */
#include "base/clock.h"
#include "base/version.h"
#include "sources/fetch/address.h"
#include "sources/fetch/failure.h"
#include "sources/fetch/transfer.h"

#include <limits.h>

#define OWN_NAME "epaperd/" EPAPERD_VERSION
#define BROWSER_NAME                                                                               \
    "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 "     \
    "Safari/537.36 " OWN_NAME
#define XML_OPENING "<?xml version=\"1.0\" encoding=\"utf-8\"?>"

/* With no range of dates, since a kept copy is read again as the days go by. */
static const struct {
    const char *method, *depth, *body;
} steps[] = {
    [STEP_DOCUMENT] = {0},
    [STEP_MEMBERS] =
        {"REPORT", "1",
         XML_OPENING "<c:calendar-query xmlns:d=\"DAV:\" xmlns:c=\"urn:ietf:params:xml:ns:caldav\">"
                     "<d:prop><c:calendar-data/></d:prop>"
                     "<c:filter><c:comp-filter name=\"VCALENDAR\"/></c:filter></c:calendar-query>"},
    [STEP_PROPERTIES] = {
        "PROPFIND", "0",
        XML_OPENING
        "<d:propfind xmlns:d=\"DAV:\" xmlns:a=\"http://apple.com/ns/ical/\">"
        "<d:prop><d:resourcetype/><d:displayname/><a:calendar-color/></d:prop></d:propfind>"}};

/* Sees each address after name resolution, before any connection to it. */
static curl_socket_t open_socket(void *context, curlsocktype purpose, struct curl_sockaddr *peer)
{
    struct transfer *transfer = context;
    (void)purpose;
    if (!transfer->rules->allow_link_local && address_is_link_local(&peer->addr)) {
        transfer->refused_address = true;
        return CURL_SOCKET_BAD;
    }
    transfer->opened_socket = true;
    return socket(peer->family, peer->socktype | SOCK_CLOEXEC, peer->protocol);
}

static bool add_header(struct transfer *transfer, const char *name, const char *value)
{
    struct buffer line = {0};
    /* libcurl's spelling of an empty header is "Name;". */
    buffer_printf(&line, "%s%s%s", name, value[0] ? ": " : ";", value);
    struct curl_slist *longer =
        line.failed ? NULL : curl_slist_append(transfer->headers, buffer_text(&line));
    buffer_free(&line);
    if (longer)
        transfer->headers = longer;
    return longer != NULL;
}

static bool add_headers(struct transfer *transfer)
{
    const struct fetch_labels *held = &transfer->fetch->labels;
    json_t *own = transfer->trusted ? (json_t *)transfer->fetch->headers : NULL, *value;
    const char *name;
    json_object_foreach (own, name, value)
        if (!add_header(transfer, name, json_string_value(value)))
            return false;
    if (transfer->step != STEP_DOCUMENT)
        return add_header(transfer, "Depth", steps[transfer->step].depth) &&
               add_header(transfer, "Content-Type", "application/xml; charset=utf-8");
    return (!held->etag[0] || add_header(transfer, "If-None-Match", held->etag)) &&
           (!held->last_modified[0] ||
            add_header(transfer, "If-Modified-Since", held->last_modified));
}

/* Basic goes unasked, since some servers answer a stranger with 404 and no challenge. */
static bool set_login(const struct transfer *transfer)
{
    CURL *request = transfer->request;
    const struct fetch *fetch = transfer->fetch;
    if (fetch->labels.wants_digest &&
        curl_easy_setopt(request, CURLOPT_HTTPAUTH, (long)(CURLAUTH_DIGEST | CURLAUTH_BASIC)))
        return false;
    return !transfer->trusted || !fetch->username ||
           !(curl_easy_setopt(request, CURLOPT_USERNAME, fetch->username) ||
             curl_easy_setopt(request, CURLOPT_PASSWORD, fetch->password ? fetch->password : ""));
}

static bool set_options(struct transfer *transfer)
{
    CURL *request = transfer->request;
    const int64_t left_ms = transfer->deadline_ms - clock_boot_ms();
    const long timeout_ms = left_ms < 1 ? 1 : left_ms > INT_MAX ? INT_MAX : (long)left_ms;
    if (transfer->rules->ca_file &&
        curl_easy_setopt(request, CURLOPT_CAINFO, transfer->rules->ca_file))
        return false;
    if (transfer->step != STEP_DOCUMENT &&
        (curl_easy_setopt(request, CURLOPT_CUSTOMREQUEST, steps[transfer->step].method) ||
         curl_easy_setopt(request, CURLOPT_POSTFIELDS, steps[transfer->step].body)))
        return false;
    return !(curl_easy_setopt(request, CURLOPT_CURLU, transfer->url) ||
             curl_easy_setopt(request, CURLOPT_PROTOCOLS_STR, "http,https") ||
             curl_easy_setopt(request, CURLOPT_HTTPHEADER, transfer->headers) ||
             curl_easy_setopt(request, CURLOPT_USERAGENT,
                              transfer->fetch->labels.wants_browser ? BROWSER_NAME : OWN_NAME) ||
             curl_easy_setopt(request, CURLOPT_SHARE, transfer->cookies) ||
             /* Reads no file, but turns cookies on. */
             curl_easy_setopt(request, CURLOPT_COOKIEFILE, "") ||
             curl_easy_setopt(request, CURLOPT_ACCEPT_ENCODING, "") ||
             curl_easy_setopt(request, CURLOPT_TIMEOUT_MS, timeout_ms) ||
             curl_easy_setopt(request, CURLOPT_NOSIGNAL, 1L) ||
             /* Otherwise a timeout waits for a name lookup that hangs. */
             curl_easy_setopt(request, CURLOPT_QUICK_EXIT, 1L) ||
             curl_easy_setopt(request, CURLOPT_OPENSOCKETFUNCTION, open_socket) ||
             curl_easy_setopt(request, CURLOPT_OPENSOCKETDATA, transfer) ||
             curl_easy_setopt(request, CURLOPT_WRITEFUNCTION, reply_receive) ||
             curl_easy_setopt(request, CURLOPT_WRITEDATA, transfer) ||
             curl_easy_setopt(request, CURLOPT_PRIVATE, transfer));
}

/* A cookie may repeat a secret, and libcurl would send it to any port of its host. */
static bool guard_cookies(const struct transfer *transfer)
{
    struct curl_slist *cookies = NULL;
    bool holds_secret = false;
    if (!transfer->trusted)
        curl_easy_getinfo(transfer->request, CURLINFO_COOKIELIST, &cookies);
    for (const struct curl_slist *each = cookies; each; each = each->next)
        holds_secret |= address_holds_secret(each->data, transfer->fetch->secrets);
    curl_slist_free_all(cookies);
    return !holds_secret || !curl_easy_setopt(transfer->request, CURLOPT_COOKIELIST, "ALL");
}

bool request_start(struct transfer *transfer, const char *url, CURLM *multi)
{
    struct problem *problem = &transfer->fetch->problem;
    transfer->url = address_parse(url, &transfer->origin, problem);
    if (!transfer->url)
        return transfer->redirects > 0 &&
               problem_prefix(problem, "%s redirects to a place that is refused",
                              transfer->first.host);
    if (transfer->redirects == 0)
        transfer->first = transfer->origin;
    transfer->trusted &= address_is_trusted(&transfer->first, &transfer->origin);
    if (!transfer->trusted && address_holds_secret(url, transfer->fetch->secrets))
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "%s redirects elsewhere with a secret in the URL, which is not "
                           "followed; give the final URL",
                           transfer->first.host);
    /* Behind a proxy, open_socket sees the proxy's address only. */
    if (!transfer->rules->allow_link_local && address_host_is_link_local(transfer->origin.host))
        return failure_of_link_local(&transfer->origin, problem);

    transfer->refused_address = transfer->opened_socket = false;
    transfer->request = curl_easy_init();
    if (!transfer->request || !add_headers(transfer) || !set_options(transfer) ||
        !set_login(transfer) || !guard_cookies(transfer) ||
        curl_multi_add_handle(multi, transfer->request) != CURLM_OK)
        return problem_no_memory(problem);
    return true;
}

void request_end(struct transfer *transfer, CURLM *multi)
{
    if (transfer->request)
        curl_multi_remove_handle(multi, transfer->request);
    curl_easy_cleanup(transfer->request);
    curl_url_cleanup(transfer->url);
    curl_slist_free_all(transfer->headers);
    transfer->request = NULL;
    transfer->url = NULL;
    transfer->headers = NULL;
    transfer->heard_ms = 0;
    buffer_free(&transfer->excuse);
}
