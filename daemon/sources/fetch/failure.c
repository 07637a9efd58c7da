#include "sources/fetch/failure.h"

#include "base/calendar.h"

bool failure_of_transfer(CURLcode code, const struct fetch_origin *origin,
                         const struct fetch_rules *rules, struct problem *problem)
{
    const char *host = origin->host;
    char limit[TIME_TEXT_SIZE];
    switch (code) {
    case CURLE_COULDNT_RESOLVE_HOST:
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "cannot find the host %s; check the name and the network", host);
    case CURLE_COULDNT_CONNECT:
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "cannot connect to %s, port %d; check that the server is running", host,
                           origin->port);
    case CURLE_OPERATION_TIMEDOUT:
        calendar_format_duration(rules->timeout_ms, limit);
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "%s did not answer in full within %s, the timeout in [fetch]", host,
                           limit);
    case CURLE_PEER_FAILED_VERIFICATION:
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "the certificate of %s is expired, for another name or not trusted; "
                           "check the clock, or name its authority as ca_file in [fetch]",
                           host);
    case CURLE_PARTIAL_FILE:
        return problem_set(problem, PROBLEM_UNUSABLE, "the reply of %s was cut short", host);
    default:
        return problem_set(problem, PROBLEM_UNUSABLE, "%s: %s", host, curl_easy_strerror(code));
    }
}

static const char *advice_for(long status)
{
    if (status == 401 || status == 403)
        return "it wants other credentials, or the document is not public";
    if (status == 404 || status == 410)
        return "check the URL";
    if (status == 429)
        return "it wants to be asked less often";
    return status >= 500 ? "the server has a fault" : "a document was expected";
}

bool failure_of_status(long status, const struct fetch_origin *origin, const char *reason,
                       const char *advice_if_denied, struct problem *problem)
{
    const bool is_denied = status == 401 || status == 403;
    problem_set(problem, PROBLEM_UNUSABLE, "%s answered HTTP %ld; %s", origin->host, status,
                is_denied && advice_if_denied ? advice_if_denied : advice_for(status));
    return reason[0] &&
           problem_set(problem, PROBLEM_UNUSABLE, "%s. It says: %s", problem->detail, reason);
}

bool failure_of_link_local(const struct fetch_origin *origin, struct problem *problem)
{
    return problem_set(problem, PROBLEM_UNUSABLE,
                       "%s is a link-local address; allow_link_local in [fetch] permits those",
                       origin->host);
}
