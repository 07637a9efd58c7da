#include "commands/client.h"

#include <curl/curl.h>

#define TIMEOUT_SECONDS 120L
#define CONNECT_SECONDS 10L

static size_t collect(char *data, size_t size, size_t count, void *reply)
{
    return buffer_append(reply, data, size * count) ? size * count : 0;
}

static bool send_request(const struct client_request *request, long *status, struct buffer *reply,
                         struct problem *problem)
{
    CURL *curl = curl_easy_init();
    if (!curl)
        return problem_no_memory(problem);
    curl_easy_setopt(curl, CURLOPT_URL, request->url);
    curl_easy_setopt(curl, CURLOPT_NOPROXY, "*");
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, TIMEOUT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, CONNECT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, collect);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, reply);
    if (request->body)
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request->body);
    if (request->token) {
        curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
        curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, request->token);
    }
    /* The certificate need not name the loopback address, so its key is what proves the peer. */
    if (request->public_key &&
        curl_easy_setopt(curl, CURLOPT_PINNEDPUBLICKEY, request->public_key) == CURLE_OK) {
        curl_easy_setopt(curl, CURLOPT_SSL_VERIFYPEER, 0L);
        curl_easy_setopt(curl, CURLOPT_SSL_VERIFYHOST, 0L);
    }
    const CURLcode result = curl_easy_perform(curl);
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, status);
    curl_easy_cleanup(curl);
    return result == CURLE_OK ||
           problem_set(problem, PROBLEM_UNAVAILABLE, "%s",
                       result == CURLE_SSL_PINNEDPUBKEYNOTMATCH
                           ? "it serves another certificate than the configured one"
                           : curl_easy_strerror(result));
}

const struct client client = {.send = send_request};
