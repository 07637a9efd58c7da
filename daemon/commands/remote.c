#include "commands/remote.h"

#include "base/module.h"
#include "commands/certificate.h"
#include "commands/client.h"
#include "commands/urls.h"

#include <stdio.h>

json_t *remote_call(const struct config *config, const char *path, const char *body,
                    struct problem *problem)
{
    const char *certificate = config->server.tls_certificate;
    const struct client *http = module_symbol("client", "client", problem);
    struct certificate_facts facts;
    if (!http || (certificate && !certificate_inspect(certificate, &facts, problem)))
        return NULL;

    char base[URL_SIZE], url[2 * URL_SIZE];
    url_from_here(config, base);
    snprintf(url, sizeof url, "%s%s", base, path);
    const struct client_request request = {.url = url,
                                           .body = body,
                                           .token = config->server.token,
                                           .public_key = certificate ? facts.public_key : NULL};
    struct buffer reply = {0};
    long status = 0;
    const bool answered = http->send(&request, &status, &reply, problem);
    json_t *value = json_loads(buffer_text(&reply), 0, NULL);
    buffer_free(&reply);
    if (answered && value && status / 100 == 2)
        return value;

    if (answered && value)
        problem_from_json(problem, value);
    else if (answered)
        problem_set(problem, PROBLEM_UNAVAILABLE, "status %ld with no JSON", status);
    problem_prefix(problem, "the daemon at %s", base);
    json_decref(value);
    return NULL;
}
