/* What a server answers to one request. */
#include "base/clock.h"
#include "base/text.h"
#include "sources/fetch/address.h"
#include "sources/fetch/failure.h"
#include "sources/fetch/reason.h"
#include "sources/fetch/transfer.h"

#include <string.h>

#define LONGEST_RETRY_AFTER_S (DAY_MS / SECOND_MS)
#define LONGEST_EXCUSE 4096
#define QUIET_MS (2 * SECOND_MS)

long reply_status(const struct transfer *transfer)
{
    long status = 0;
    curl_easy_getinfo(transfer->request, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

bool reply_is_wanted(const struct transfer *transfer)
{
    const long status = reply_status(transfer);
    return transfer->step == STEP_DOCUMENT ? status >= 200 && status <= 203 : status == 207;
}

static bool too_large(const struct transfer *transfer)
{
    return problem_set(&transfer->fetch->problem, PROBLEM_TOO_LARGE,
                       "the reply of %s is larger than the limit of %lld bytes",
                       transfer->origin.host, (long long)transfer->rules->most_bytes);
}

size_t reply_receive(char *data, size_t one, size_t size, void *context)
{
    struct transfer *transfer = context;
    struct fetch *fetch = transfer->fetch;
    curl_off_t declared = 0;
    (void)one;
    transfer->heard_ms = clock_boot_ms();
    /* The body of an error or a redirect may never end. */
    if (!reply_is_wanted(transfer)) {
        const size_t room =
            reply_status(transfer) >= 400 ? LONGEST_EXCUSE - transfer->excuse.size : 0;
        buffer_append(&transfer->excuse, data, size < room ? size : room);
        return size < room ? size : 0;
    }
    curl_easy_getinfo(transfer->request, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &declared);
    const int64_t most = transfer->rules->most_bytes;
    const bool kept = declared > most || (int64_t)fetch->body.size + (int64_t)size > most
                          ? too_large(transfer)
                          : spool_append(&fetch->body, data, size, &fetch->problem);
    transfer->write_failed = !kept;
    return kept ? size : 0;
}

/* Cameras announce more than they send. Decoding will show whether it is truly whole. */
static bool ends_as_picture(const struct spool *body)
{
    uint8_t head[4], tail[16];
    struct problem ignored;
    if (body->size < sizeof tail || !spool_read_at(body, 0, head, sizeof head, &ignored) ||
        !spool_read_at(body, body->size - sizeof tail, tail, sizeof tail, &ignored))
        return false;
    return (memcmp(head, "\xff\xd8\xff", 3) == 0 && memmem(tail, sizeof tail, "\xff\xd9", 2)) ||
           (memcmp(head, "\x89PNG", 4) == 0 &&
            memmem(tail, sizeof tail, "IEND\xae\x42\x60\x82", 8));
}

bool reply_has_settled(const struct transfer *transfer)
{
    return transfer->heard_ms && clock_boot_ms() - transfer->heard_ms > QUIET_MS &&
           (transfer->excuse.size > 0 || ends_as_picture(&transfer->fetch->body));
}

bool reply_declines_method(const struct transfer *transfer)
{
    const long status = reply_status(transfer);
    return !reply_is_wanted(transfer) && (status == 501 || (status >= 200 && status < 429));
}

bool reply_asks_for_digest(const struct transfer *transfer)
{
    long offered = 0;
    curl_easy_getinfo(transfer->request, CURLINFO_HTTPAUTH_AVAIL, &offered);
    return reply_status(transfer) == 401 && ((unsigned long)offered & CURLAUTH_DIGEST);
}

char *reply_redirect(const struct transfer *transfer)
{
    const long status = reply_status(transfer);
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

static void refuse_status(const struct transfer *transfer)
{
    struct fetch *fetch = transfer->fetch;
    char reason[REASON_SIZE];
    curl_off_t wait_s = 0;
    json_t *hidden = address_private_parts(transfer->url);
    json_array_extend(hidden, (json_t *)fetch->secrets);
    reason_find(&transfer->excuse, reply_status(transfer), hidden, reason);
    json_decref(hidden);
    failure_of_status(reply_status(transfer), &transfer->origin, reason,
                      fetch->manner.advice_if_denied, &fetch->problem);
    curl_easy_getinfo(transfer->request, CURLINFO_RETRY_AFTER, &wait_s);
    if (wait_s > 0)
        fetch->problem.retry_after = (int)earlier(wait_s, LONGEST_RETRY_AFTER_S);
}

void reply_judge(const struct transfer *transfer, CURLcode code)
{
    struct fetch *fetch = transfer->fetch;
    struct fetch_labels *labels = &fetch->labels;
    const long status = reply_status(transfer);
    const bool is_cut = code == CURLE_PARTIAL_FILE || code == CURLE_RECV_ERROR;
    if (transfer->write_failed)
        return;
    address_location(transfer->url, !address_holds_secret(fetch->url, fetch->secrets),
                     labels->location, sizeof labels->location);
    if (status == 304 && (labels->etag[0] || labels->last_modified[0])) {
        fetch->outcome = FETCH_NOT_MODIFIED;
    } else if (transfer->step == STEP_PROPERTIES && reply_declines_method(transfer)) {
        fetch->outcome = FETCH_DONE;
    } else if (status >= 200 && !reply_is_wanted(transfer)) {
        refuse_status(transfer);
    } else if (code == CURLE_OK || (is_cut && ends_as_picture(&fetch->body))) {
        fetch->outcome = FETCH_DONE;
        read_labels(transfer->request, labels);
    } else if (transfer->refused_address && !transfer->opened_socket) {
        failure_of_link_local(&transfer->origin, &fetch->problem);
    } else {
        failure_of_transfer(code, &transfer->origin, transfer->rules, &fetch->problem);
    }
}
