#include "tests/unit/unit.h"

#include "http/access.h"
#include "http/throttle.h"

static char *listed[] = {"signs.example", NULL};
static const struct server_config tokenless = {.allowed_hosts = listed};
static const struct server_config guarded = {.token = "secret", .read_token = "reader"};

TEST(only_the_whole_token_is_taken)
{
    CHECK_INT(access_granted(&guarded, "Bearer secret"), ACCESS_FULL);
    CHECK_INT(access_granted(&guarded, "bearer  secret "), ACCESS_FULL);
    CHECK_INT(access_granted(&guarded, "Bearer reader"), ACCESS_READ);
    CHECK_INT(access_granted(&guarded, "Bearer secre"), ACCESS_WRONG_TOKEN);
    CHECK_INT(access_granted(&guarded, "Bearer secrets"), ACCESS_WRONG_TOKEN);
    CHECK_INT(access_granted(&guarded, "Bearer SECRET"), ACCESS_WRONG_TOKEN);
    CHECK_INT(access_granted(&guarded, "Bearer "), ACCESS_WRONG_TOKEN);
    CHECK_INT(access_granted(&guarded, "secret"), ACCESS_NO_TOKEN);
    CHECK_INT(access_granted(&guarded, NULL), ACCESS_NO_TOKEN);
}

TEST(other_sites_are_kept_out)
{
    static const struct {
        struct site_headers headers;
        bool without_token, with_token;
    } cases[] = {
        {{NULL}, true, true},
        {{"127.0.0.1:8180", "http://127.0.0.1:8180"}, true, true},
        {{"[::1]:8180", "http://[::1]:8180"}, true, true},
        {{"LocalHost.:8180"}, true, true},
        {{"hall.localhost"}, true, true},
        {{"Signs.Example:8443"}, true, true},
        {{"127.0.0.1:8180", "https://signs.example"}, true, false},
        {{"rebound.example:8180", "http://rebound.example:8180"}, false, true},
        {{"localhost.other.example"}, false, true},
        {{"127.0.0.1.other.example"}, false, true},
        {{"signs.example.other.example"}, false, true},
        {{"127.0.0.1:8180", "http://127.0.0.1:3000"}, false, false},
        {{"127.0.0.1:8180", "http://other.example"}, false, false},
        {{"127.0.0.1:8180", "null"}, false, false},
        {{"127.0.0.1:8180", NULL, NULL, "cross-site"}, false, false},
        {{"127.0.0.1:8180", "https://proxy.example", "proxy.example"}, false, true},
        {{"127.0.0.1:8180", "https://proxy.example", NULL, "same-origin"}, false, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        CHECK_INT(access_check_site(&tokenless, &cases[i].headers, true, &problem) ? i : -i - 1,
                  cases[i].without_token ? i : -i - 1);
        CHECK_INT(access_check_site(&guarded, &cases[i].headers, true, &problem) ? i : -i - 1,
                  cases[i].with_token ? i : -i - 1);
    }
}

static struct throttle_key key_for(const char *text)
{
    struct listen_address address;
    REQUIRE(address_parse_listen(text, &address));
    return throttle_key_of(&address.address);
}

TEST(failures_count_against_one_address_and_are_forgiven)
{
    static struct throttle throttle;
    for (int i = 0; i < THROTTLE_FREE_FAILURES; i++) {
        CU_ASSERT_FALSE(throttle_applies(&throttle, key_for("192.0.2.1:1"), 1000));
        throttle_note_failure(&throttle, key_for("192.0.2.1:2"), 1000);
    }
    CU_ASSERT_TRUE(throttle_applies(&throttle, key_for("[::ffff:192.0.2.1]:3"), 1000));
    CU_ASSERT_FALSE(throttle_applies(&throttle, key_for("192.0.2.2:1"), 1000));

    for (int i = 0; i < 1000; i++) {
        throttle_note_failure(&throttle, key_for("[2001:db8::1]:1"), 1000);
        throttle_note_failure(&throttle, (struct throttle_key){{2, i & 255, i >> 8}}, 1000);
    }
    CU_ASSERT_TRUE(throttle_applies(&throttle, key_for("192.0.2.1:1"), 1000));
    CU_ASSERT_TRUE(throttle_applies(&throttle, key_for("[2001:db8::2]:1"), 1000));
    CU_ASSERT_FALSE(throttle_applies(&throttle, key_for("[2001:db8::2]:1"), 11000));
}
