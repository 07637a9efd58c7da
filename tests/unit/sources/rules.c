/* The rules of fetching, as functions: nothing here makes a connection. */
#include "../unit.h"
#include "base/clock.h"
#include "sources/document.h"
#include "sources/fetch/address.h"

#include <arpa/inet.h>

static bool is_link_local(const char *text)
{
    struct sockaddr_in v4 = {.sin_family = AF_INET};
    struct sockaddr_in6 v6 = {.sin6_family = AF_INET6};
    if (inet_pton(AF_INET, text, &v4.sin_addr) == 1)
        return address_is_link_local((struct sockaddr *)&v4);
    REQUIRE(inet_pton(AF_INET6, text, &v6.sin6_addr) == 1);
    return address_is_link_local((struct sockaddr *)&v6);
}

static struct fetch_origin origin_of(const char *url)
{
    struct fetch_origin origin;
    struct problem problem;
    CURLU *handle = address_parse(url, &origin, &problem);
    REQUIRE(handle);
    curl_url_cleanup(handle);
    return origin;
}

TEST(link_local_addresses_are_known_in_every_form)
{
    static const char *const refused[] = {"169.254.0.0",      "169.254.255.255",    "fe80::1",
                                          "febf::1",          "::ffff:169.254.1.2", "::169.254.1.2",
                                          "64:ff9b::a9fe:102"};
    static const char *const allowed[] = {
        "169.253.255.255", "169.255.0.0",     "127.0.0.1",         "10.169.254.1", "::1",
        "fec0::1",         "::ffff:10.0.0.1", "2001:db8::a9fe:102"};
    static const char *const urls[] = {"http://169.254.1.2/", "http://0xa9fe0102/",
                                       "http://2851995906/", "https://[fe80::1%25eth0]:8443/",
                                       "http://x@[::ffff:a9fe:102]"};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        CU_ASSERT(is_link_local(refused[i]));
    for (size_t i = 0; i < COUNT_OF(allowed); i++)
        CU_ASSERT(!is_link_local(allowed[i]));
    for (size_t i = 0; i < COUNT_OF(urls); i++)
        CU_ASSERT(address_host_is_link_local(origin_of(urls[i]).host));
    CU_ASSERT(!address_host_is_link_local("169.254.example.org"));
}

static bool is_trusted(const char *first, const char *next)
{
    const struct fetch_origin from = origin_of(first), to = origin_of(next);
    return address_is_trusted(&from, &to);
}

TEST(credentials_stay_with_their_origin_or_its_upgrade_to_https)
{
    CU_ASSERT(is_trusted(" webcal://a.test/x y ", "https://A.test:443/z"));
    CU_ASSERT(is_trusted("http://a.test", "https://a.test"));
    CU_ASSERT(!is_trusted("https://a.test", "http://a.test"));
    CU_ASSERT(!is_trusted("https://a.test:8443", "http://a.test:8443"));
    CU_ASSERT(!is_trusted("https://a.test", "https://a.test:8443"));
    CU_ASSERT(!is_trusted("https://a.test", "https://b.a.test"));
    CU_ASSERT(!is_trusted("https://a.test", "https://a.test@b.test"));
}

TEST(a_secret_is_found_in_a_url_however_it_is_encoded)
{
    json_t *secrets = json_pack("[s]", "to/ken");
    CU_ASSERT(address_holds_secret("https://b.test/?next=%2F%3Fk%3Dto%252fken", secrets));
    CU_ASSERT(!address_holds_secret("https://b.test/token", secrets));
    json_decref(secrets);
}

TEST(backoff_grows_with_the_outage_up_to_ten_minutes)
{
    struct document document = {0};
    const struct problem down = {.detail = "down"};
    int64_t last_ms = 0, longest_ms = 0;
    int tries = 0, first_minute = 0;
    for (int64_t now_ms = SECOND_MS; now_ms < DAY_MS; now_ms += SECOND_MS) {
        if (!document_is_due(&document, HOUR_MS, now_ms))
            continue;
        document_note_failure(&document, &down, now_ms);
        longest_ms = now_ms - last_ms;
        last_ms = now_ms;
        first_minute += now_ms <= MINUTE_MS;
        tries++;
    }
    CHECK_INT(first_minute, 10);
    CHECK_INT(longest_ms, 10 * MINUTE_MS);
    CU_ASSERT(tries < 170);
    document_note_success(&document, DAY_MS, DAY_MS);
    CU_ASSERT(document_is_due(&document, 0, DAY_MS));
}

static int64_t fail_at(struct document *document, int retry_after, int64_t now_ms)
{
    document_note_failure(document, &(struct problem){.detail = "down", .retry_after = retry_after},
                          now_ms);
    document_plan_retry(document);
    return document_status(document, "x", now_ms, DAY_MS).retry_in_ms;
}

static bool would_fetch(const struct document *document, int64_t reuse_ms, int64_t now_ms)
{
    return !document_is_recent(document, reuse_ms, now_ms) && document_is_due(document, 0, now_ms);
}

TEST(retries_double_from_fifteen_seconds_to_a_ceiling)
{
    struct document document = {0};
    int64_t now_ms = SECOND_MS, least_ms = 15 * SECOND_MS, most_ms = 18 * SECOND_MS;
    for (int i = 0; i < 12; i++) {
        const int64_t wait_ms = fail_at(&document, 0, now_ms);
        CU_ASSERT(wait_ms >= least_ms && wait_ms <= most_ms);
        now_ms += wait_ms;
        CU_ASSERT(!would_fetch(&document, DAY_MS, now_ms - 1));
        CU_ASSERT(would_fetch(&document, DAY_MS, now_ms));
        CHECK_INT(document_status(&document, "x", now_ms + 1, DAY_MS).retry_in_ms, 0);
        least_ms = earlier(2 * least_ms, 10 * MINUTE_MS);
        most_ms = earlier(most_ms * 22 / 10, 12 * MINUTE_MS);
    }
    document_note_success(&document, now_ms, DAY_MS);
    CHECK_INT(document_status(&document, "x", now_ms, DAY_MS).retry_in_ms, -1);
    CU_ASSERT(!would_fetch(&document, DAY_MS, now_ms + HOUR_MS));
}

TEST(signs_that_fail_together_do_not_retry_together)
{
    int64_t first_ms = NEVER, last_ms = 0;
    for (int sign = 0; sign < 100; sign++) {
        const int64_t wait_ms = fail_at(&(struct document){0}, 0, SECOND_MS);
        first_ms = earlier(first_ms, wait_ms);
        last_ms = later(last_ms, wait_ms);
    }
    CU_ASSERT(last_ms - first_ms > 2 * SECOND_MS);
}

TEST(a_retry_waits_for_retry_after)
{
    CHECK_INT(fail_at(&(struct document){0}, 3600, SECOND_MS), HOUR_MS);
}

TEST(a_source_as_slow_as_its_dashboard_misses_no_turn)
{
    struct document document = {0};
    document_note_success(&document, 2 * SECOND_MS, DAY_MS);
    CU_ASSERT(!document_is_due(&document, 5 * MINUTE_MS, 4 * MINUTE_MS));
    CU_ASSERT(document_is_due(&document, 5 * MINUTE_MS, 5 * MINUTE_MS));
}

TEST(setting_the_clock_does_not_age_the_data)
{
    struct document document = {.digest = "x"};
    document_note_success(&document, SECOND_MS, DAY_MS);
    CHECK_INT(document_status(&document, "x", 8 * SECOND_MS, 20000 * DAY_MS).age_seconds, 7);
}
