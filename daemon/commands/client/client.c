#include "commands/client.h"

#include "base/text.h"

#include <curl/curl.h>
#include <string.h>

#define SILENCE_SECONDS 120L
#define CONNECT_SECONDS 10L

static size_t collect(char *data, size_t size, size_t count, void *reply)
{
    return buffer_append(reply, data, size * count) ? size * count : 0;
}

static bool send_request(const struct client_request *request, struct client_reply *reply,
                         struct problem *problem)
{
    CURL *curl = curl_easy_init();
    struct curl_slist *headers = request->header ? curl_slist_append(NULL, request->header) : NULL;
    if (!curl || (request->header && !headers)) {
        curl_easy_cleanup(curl);
        curl_slist_free_all(headers);
        return problem_no_memory(problem);
    }
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request->method);
    curl_easy_setopt(curl, CURLOPT_NOBODY, (long)(strcmp(request->method, "HEAD") == 0));
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_URL, request->url);
    curl_easy_setopt(curl, CURLOPT_NOPROXY, "*");
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, SILENCE_SECONDS);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, CONNECT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, collect);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &reply->body);
    if (request->body) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->body->size);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, buffer_text(request->body));
    }
    if (request->ca_file) {
        curl_easy_setopt(curl, CURLOPT_CAINFO, request->ca_file);
        curl_easy_setopt(curl, CURLOPT_CAPATH, NULL);
    }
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
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &reply->status);
    struct curl_header *etag;
    if (curl_easy_header(curl, "ETag", 0, CURLH_HEADER, -1, &etag) == CURLHE_OK)
        text_copy(reply->etag, sizeof reply->etag, etag->value);
    curl_easy_cleanup(curl);
    curl_slist_free_all(headers);
    return result == CURLE_OK ||
           problem_set(problem, PROBLEM_UNAVAILABLE, "%s",
                       result == CURLE_SSL_PINNEDPUBKEYNOTMATCH
                           ? "it serves another certificate than the configured one"
                           : curl_easy_strerror(result));
}

const struct client client = {.send = send_request};
