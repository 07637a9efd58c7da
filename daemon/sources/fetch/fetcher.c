#include "base/fetch.h"

#include "base/clock.h"
#include "base/text.h"
#include "base/version.h"
#include "sources/fetch/address.h"
#include "sources/fetch/failure.h"

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define STOP_CHECK_MS 100
#define LONGEST_RETRY_AFTER_S (DAY_MS / SECOND_MS)

/* One download. Each redirect is a new request, so that we choose what it carries. */
struct transfer {
    struct fetch *fetch;
    const struct fetch_rules *rules;
    int64_t deadline_ms, redirects;
    struct fetch_origin first, origin;
    bool trusted; /* every request so far went to the first origin */

    CURL *request; /* NULL once the download has ended */
    CURLU *url;
    struct curl_slist *headers;
    bool refused_address, opened_socket, write_failed;
};

static pthread_once_t library_started = PTHREAD_ONCE_INIT;

static void start_library(void)
{
    curl_global_init(CURL_GLOBAL_DEFAULT);
}

static long status_of(CURL *request)
{
    long status = 0;
    curl_easy_getinfo(request, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

static bool is_document(long status)
{
    return status >= 200 && status <= 203;
}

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

static bool too_large(const struct transfer *transfer)
{
    return problem_set(&transfer->fetch->problem, PROBLEM_TOO_LARGE,
                       "the reply of %s is larger than the limit of %lld bytes",
                       transfer->origin.host, (long long)transfer->rules->most_bytes);
}

static size_t receive(char *data, size_t one, size_t size, void *context)
{
    struct transfer *transfer = context;
    struct fetch *fetch = transfer->fetch;
    curl_off_t declared = 0;
    (void)one;
    /* The body of an error or a redirect is of no use, and may never end. */
    if (!is_document(status_of(transfer->request)))
        return 0;
    curl_easy_getinfo(transfer->request, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &declared);
    const int64_t most = transfer->rules->most_bytes;
    const bool kept = declared > most || (int64_t)fetch->body.size + (int64_t)size > most
                          ? too_large(transfer)
                          : spool_append(&fetch->body, data, size, &fetch->problem);
    transfer->write_failed = !kept;
    return kept ? size : 0;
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
    return (!held->etag[0] || add_header(transfer, "If-None-Match", held->etag)) &&
           (!held->last_modified[0] ||
            add_header(transfer, "If-Modified-Since", held->last_modified));
}

static bool set_options(struct transfer *transfer)
{
    CURL *request = transfer->request;
    const struct fetch *fetch = transfer->fetch;
    const int64_t left_ms = transfer->deadline_ms - clock_boot_ms();
    const long timeout_ms = left_ms < 1 ? 1 : left_ms > INT_MAX ? INT_MAX : (long)left_ms;
    if (transfer->trusted && fetch->username &&
        (curl_easy_setopt(request, CURLOPT_USERNAME, fetch->username) ||
         curl_easy_setopt(request, CURLOPT_PASSWORD, fetch->password ? fetch->password : "")))
        return false;
    if (transfer->rules->ca_file &&
        curl_easy_setopt(request, CURLOPT_CAINFO, transfer->rules->ca_file))
        return false;
    return !(curl_easy_setopt(request, CURLOPT_CURLU, transfer->url) ||
             curl_easy_setopt(request, CURLOPT_PROTOCOLS_STR, "http,https") ||
             curl_easy_setopt(request, CURLOPT_HTTPHEADER, transfer->headers) ||
             curl_easy_setopt(request, CURLOPT_USERAGENT, "epaperd/" EPAPERD_VERSION) ||
             curl_easy_setopt(request, CURLOPT_ACCEPT_ENCODING, "") ||
             curl_easy_setopt(request, CURLOPT_TIMEOUT_MS, timeout_ms) ||
             curl_easy_setopt(request, CURLOPT_NOSIGNAL, 1L) ||
             /* Otherwise a timeout waits for a name lookup that hangs. */
             curl_easy_setopt(request, CURLOPT_QUICK_EXIT, 1L) ||
             curl_easy_setopt(request, CURLOPT_OPENSOCKETFUNCTION, open_socket) ||
             curl_easy_setopt(request, CURLOPT_OPENSOCKETDATA, transfer) ||
             curl_easy_setopt(request, CURLOPT_WRITEFUNCTION, receive) ||
             curl_easy_setopt(request, CURLOPT_WRITEDATA, transfer) ||
             curl_easy_setopt(request, CURLOPT_PRIVATE, transfer));
}

static void end_request(struct transfer *transfer, CURLM *multi)
{
    if (transfer->request)
        curl_multi_remove_handle(multi, transfer->request);
    curl_easy_cleanup(transfer->request);
    curl_url_cleanup(transfer->url);
    curl_slist_free_all(transfer->headers);
    transfer->request = NULL;
    transfer->url = NULL;
    transfer->headers = NULL;
}

static bool start_request(struct transfer *transfer, const char *url, CURLM *multi)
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
        curl_multi_add_handle(multi, transfer->request) != CURLM_OK)
        return problem_no_memory(problem);
    return true;
}

/* A value that does not fit is left out, as a part of it would mean something else. */
static void read_header(CURL *request, const char *name, char *value, size_t capacity)
{
    struct curl_header *header;
    if (curl_easy_header(request, name, 0, CURLH_HEADER, -1, &header) != CURLHE_OK ||
        !text_copy(value, capacity, header->value) || strpbrk(value, "\r\n"))
        value[0] = '\0';
}

static void read_labels(CURL *request, struct fetch_labels *labels)
{
    char date[sizeof labels->last_modified];
    read_header(request, "Content-Type", labels->content_type, sizeof labels->content_type);
    read_header(request, "ETag", labels->etag, sizeof labels->etag);
    read_header(request, "Last-Modified", labels->last_modified, sizeof labels->last_modified);
    read_header(request, "Date", date, sizeof date);
    /* A document that changed this second may change again under the same date. */
    if (strcmp(date, labels->last_modified) == 0)
        labels->last_modified[0] = '\0';
}

static void judge_reply(const struct transfer *transfer, CURLcode code)
{
    struct fetch *fetch = transfer->fetch;
    const long status = status_of(transfer->request);
    curl_off_t wait_s = 0;
    if (transfer->write_failed)
        return;
    if (status == 304 && (fetch->labels.etag[0] || fetch->labels.last_modified[0])) {
        fetch->outcome = FETCH_NOT_MODIFIED;
    } else if (status >= 200 && !is_document(status)) {
        failure_of_status(status, &transfer->origin, &fetch->problem);
        curl_easy_getinfo(transfer->request, CURLINFO_RETRY_AFTER, &wait_s);
        if (wait_s > 0)
            fetch->problem.retry_after =
                (int)(wait_s < LONGEST_RETRY_AFTER_S ? wait_s : LONGEST_RETRY_AFTER_S);
    } else if (code == CURLE_OK) {
        fetch->outcome = FETCH_DONE;
        read_labels(transfer->request, &fetch->labels);
    } else if (transfer->refused_address && !transfer->opened_socket) {
        failure_of_link_local(&transfer->origin, &fetch->problem);
    } else {
        failure_of_transfer(code, &transfer->origin, transfer->rules, &fetch->problem);
    }
}

/* A new absolute URL, or NULL when the reply is no redirect. Free it with curl_free. */
static char *redirect_target(const struct transfer *transfer)
{
    const long status = status_of(transfer->request);
    struct curl_header *location;
    char *target = NULL;
    if (status / 100 != 3 || status == 304 ||
        curl_easy_header(transfer->request, "Location", 0, CURLH_HEADER, -1, &location))
        return NULL;
    CURLU *next = curl_url_dup(transfer->url);
    if (next && curl_url_set(next, CURLUPART_URL, location->value,
                             CURLU_NON_SUPPORT_SCHEME | CURLU_ALLOW_SPACE) == CURLUE_OK)
        curl_url_get(next, CURLUPART_URL, &target, 0);
    curl_url_cleanup(next);
    return target;
}

static void finish_request(struct transfer *transfer, CURLcode code, CURLM *multi)
{
    char *target = redirect_target(transfer);
    if (!target)
        judge_reply(transfer, code);
    end_request(transfer, multi);
    if (target && ++transfer->redirects > transfer->rules->redirects)
        problem_set(&transfer->fetch->problem, PROBLEM_UNUSABLE,
                    "%s redirects more than %lld times; give the final URL", transfer->first.host,
                    (long long)transfer->rules->redirects);
    else if (target && !start_request(transfer, target, multi))
        end_request(transfer, multi);
    curl_free(target);
}

static bool any_running(const struct transfer *transfers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (transfers[i].request)
            return true;
    return false;
}

static void drive(struct transfer *transfers, size_t count, CURLM *multi, const atomic_bool *stop)
{
    int unused;
    while (any_running(transfers, count) && !(stop && *stop) &&
           curl_multi_poll(multi, NULL, 0, STOP_CHECK_MS, NULL) == CURLM_OK &&
           curl_multi_perform(multi, &unused) == CURLM_OK) {
        for (const CURLMsg *message; (message = curl_multi_info_read(multi, &unused));) {
            char *owner = NULL;
            curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &owner);
            finish_request((struct transfer *)(void *)owner, message->data.result, multi);
        }
    }
}

static void run(struct fetch *fetches, size_t count, const struct fetch_rules *rules)
{
    pthread_once(&library_started, start_library);
    for (size_t i = 0; i < count; i++) {
        fetches[i].outcome = FETCH_FAILED;
        fetches[i].body = SPOOL_EMPTY;
        problem_set(&fetches[i].problem, PROBLEM_UNAVAILABLE, "the download was interrupted");
    }
    struct transfer *transfers = count ? calloc(count, sizeof *transfers) : NULL;
    CURLM *multi = transfers ? curl_multi_init() : NULL;
    if (multi) {
        for (size_t i = 0; i < count; i++) {
            transfers[i] = (struct transfer){.fetch = &fetches[i],
                                             .rules = rules,
                                             .deadline_ms = clock_boot_ms() + rules->timeout_ms,
                                             .trusted = true};
            if (!start_request(&transfers[i], fetches[i].url, multi))
                end_request(&transfers[i], multi);
        }
        drive(transfers, count, multi, rules->stop);
        for (size_t i = 0; i < count; i++) {
            end_request(&transfers[i], multi);
            if (fetches[i].outcome != FETCH_DONE)
                spool_close(&fetches[i].body);
        }
        curl_multi_cleanup(multi);
    }
    free(transfers);
}

static bool origin_of(const char *url, struct fetch_origin *origin, struct problem *problem)
{
    CURLU *handle = address_parse(url, origin, problem);
    const bool valid = handle != NULL;
    curl_url_cleanup(handle);
    return valid;
}

const struct fetcher fetcher = {.run = run, .origin = origin_of};
