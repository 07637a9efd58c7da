/* Runs downloads side by side, each as a chain of requests. */
#include "base/clock.h"
#include "sources/fetch/address.h"
#include "sources/fetch/transfer.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define STOP_CHECK_MS 100
/* Open-Meteo refuses an address's sixth, and other signs may share the address. */
#define MOST_RATIONED 2

static pthread_once_t library_started = PTHREAD_ONCE_INIT;
static atomic_int rationed_under_way;

static void start_library(void)
{
    curl_global_init(CURL_GLOBAL_DEFAULT);
}

static void end_transfer(struct transfer *transfer, CURLM *multi)
{
    request_end(transfer, multi);
    curl_share_cleanup(transfer->cookies);
    transfer->cookies = NULL;
    rationed_under_way -= transfer->state == ASKING && transfer->fetch->manner.is_rationed;
    transfer->state = ENDED;
}

/* Ends the request under way, if any, and sends the next. */
static void ask(struct transfer *transfer, const char *url, CURLM *multi)
{
    request_end(transfer, multi);
    if (!request_start(transfer, url, multi))
        end_transfer(transfer, multi);
}

static void ask_same_place(struct transfer *transfer, CURLM *multi)
{
    char *url = NULL;
    curl_url_get(transfer->url, CURLUPART_URL, &url, 0);
    ask(transfer, url ? url : "", multi);
    curl_free(url);
}

static void ask_from_the_start(struct transfer *transfer, CURLM *multi)
{
    transfer->redirects = 0;
    transfer->trusted = true;
    ask(transfer, transfer->fetch->url, multi);
}

/* A collection's address ends in a slash, or at least needs a login and names no file. */
static bool may_be_collection(const struct fetch *fetch)
{
    const char *last = strrchr(fetch->url, '/');
    return fetch->manner.is_calendar && !fetch->labels.lacks_caldav && last &&
           !strchr(fetch->url, '?') &&
           (!last[1] ||
            ((fetch->username || json_object_size(fetch->headers)) && !strcasestr(last, ".ics")));
}

static void start_if_allowed(struct transfer *transfer, CURLM *multi)
{
    if (transfer->fetch->manner.is_rationed && ++rationed_under_way > MOST_RATIONED &&
        clock_boot_ms() < transfer->deadline_ms) {
        rationed_under_way--;
        return;
    }
    transfer->state = ASKING;
    transfer->step = may_be_collection(transfer->fetch) ? STEP_MEMBERS : STEP_DOCUMENT;
    transfer->cookies = curl_share_init();
    curl_share_setopt(transfer->cookies, CURLSHOPT_SHARE, CURL_LOCK_DATA_COOKIE);
    ask_from_the_start(transfer, multi);
}

static void follow(struct transfer *transfer, const char *target, CURLM *multi)
{
    if (++transfer->redirects <= transfer->rules->redirects) {
        ask(transfer, target, multi);
        return;
    }
    problem_set(&transfer->fetch->problem, PROBLEM_UNUSABLE,
                "%s redirects more than %lld times; give the final URL", transfer->first.host,
                (long long)transfer->rules->redirects);
    end_transfer(transfer, multi);
}

/* Whether the reply shows how to ask better. Outlook answers 500 to all but browsers. */
static bool learn(const struct transfer *transfer)
{
    struct fetch_labels *labels = &transfer->fetch->labels;
    if (!labels->wants_digest && reply_asks_for_digest(transfer))
        return labels->wants_digest = true;
    if (!labels->wants_browser && transfer->fetch->manner.is_calendar &&
        transfer->step == STEP_DOCUMENT && reply_status(transfer) == 500)
        return labels->wants_browser = true;
    return false;
}

/* After a collection's members come its name and colour. What is no collection is a file. */
static bool take_next_step(struct transfer *transfer, CURLcode code, CURLM *multi)
{
    struct fetch *fetch = transfer->fetch;

    if (transfer->step != STEP_MEMBERS)
        return false;
    if (!reply_is_wanted(transfer)) {
        fetch->labels.lacks_caldav = reply_declines_method(transfer);
        transfer->step = STEP_DOCUMENT;
        ask_from_the_start(transfer, multi);
        return true;
    }
    transfer->write_failed |=
        code == CURLE_OK && !spool_append(&fetch->body, FETCH_DAV_SEPARATOR, 1, &fetch->problem);
    if (code != CURLE_OK || transfer->write_failed)
        return false;
    transfer->step = STEP_PROPERTIES;
    ask_same_place(transfer, multi);
    return true;
}

static void finish_request(struct transfer *transfer, CURLcode code, CURLM *multi)
{
    char *target = reply_redirect(transfer);
    /* A file's server may send an unknown method round in circles. */
    const bool gives_up =
        transfer->step == STEP_MEMBERS && transfer->redirects == transfer->rules->redirects;
    if (target && !gives_up) {
        follow(transfer, target, multi);
    } else if (learn(transfer)) {
        ask_same_place(transfer, multi);
    } else if (!take_next_step(transfer, code, multi)) {
        reply_judge(transfer, code);
        end_transfer(transfer, multi);
    }
    curl_free(target);
}

/* Returns whether any has not ended. */
static bool tend(struct transfer *transfers, size_t count, CURLM *multi)
{
    bool any = false;
    for (struct transfer *transfer = transfers; transfer < transfers + count; transfer++) {
        if (transfer->state == WAITING)
            start_if_allowed(transfer, multi);
        else if (transfer->state == ASKING && reply_has_settled(transfer))
            finish_request(transfer, CURLE_PARTIAL_FILE, multi);
        any |= transfer->state != ENDED;
    }
    return any;
}

static void drive(struct transfer *transfers, size_t count, CURLM *multi, const atomic_bool *stop)
{
    int unused;
    while (tend(transfers, count, multi) && !(stop && *stop) &&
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
        for (size_t i = 0; i < count; i++)
            transfers[i] = (struct transfer){.fetch = &fetches[i],
                                             .rules = rules,
                                             .deadline_ms = clock_boot_ms() + rules->timeout_ms};
        drive(transfers, count, multi, rules->stop);
        for (size_t i = 0; i < count; i++) {
            end_transfer(&transfers[i], multi);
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
