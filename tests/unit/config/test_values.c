#include "base/clock.h"
#include "config/changes.h"
#include "tests/unit/config/parse.h"

#include <stdio.h>
#include <string.h>

TEST(only_the_model_is_required)
{
    const struct config *config = accepted(DISPLAY);
    const struct display_config *display = &config->displays[0];
    CHECK_TEXT(display->panel.bus->name, "spi");
    CHECK_INT(display->min_interval_ms, 180 * SECOND_MS);
    CHECK_INT(display->max_interval_ms, DAY_MS);
    CHECK_INT(display->quiet_from, display->quiet_until);
    CHECK_INT(config->server.listen_count, 1);
    CU_ASSERT(address_is_loopback(&config->server.listen[0]));
    CHECK_INT(address_port(&config->server.listen[0]), 8180);
    CHECK_TEXT(config->server.state_dir, "/var/lib/epaperd");
    CHECK_TEXT(config->server.dashboards_dir + strlen(folder()), "/dashboards");
    CHECK_INT(config->limits.render.body_bytes, 64 << 20);
    CHECK_INT(config->limits.render.pixels, 250000000);
    CHECK_INT(config->limits.waiting_jobs, 1000);
    CU_ASSERT_PTR_NULL(config->server.allowed_hosts[0]);
    CU_ASSERT_PTR_NULL(config->mqtt.host);
    CU_ASSERT(config->mqtt.node[0]);
    config_release(config);
}

TEST(a_real_panel_keeps_its_limits_unless_overridden)
{
    CHECK_CONTAINS(refusal(DISPLAY "min_interval = 179999ms\n"),
                   ":3: min_interval: less than 180s");
    CHECK_CONTAINS(refusal(DISPLAY "max_interval = 24h1s\n"), ":3: max_interval: a picture left");
    CHECK_CONTAINS(refusal(DISPLAY "min_interval = 2h\nmax_interval = 1h\n"), "above min_interval");
    config_release(
        accepted(DISPLAY "min_interval = 1s\nmax_interval = 7d\noverride_panel_limits = yes\n"));
    config_release(accepted(DISPLAY "min_interval = 0\nmax_interval = 7d\nbus = simulator\n"));
}

TEST(two_displays_cannot_name_one_panel)
{
    CHECK_CONTAINS(refusal(DISPLAY "[display:hall]\nmodel = GDEH029A1\n"),
                   ":3: displays lobby and hall clash");
}

TEST(addresses_are_read_in_every_usual_form)
{
    static const struct {
        const char *text, *host;
        int port;
        bool loopback;
    } cases[] = {
        {"127.0.0.1:80", "127.0.0.1", 80, true},
        {"LOCALHOST:0", "127.0.0.1", 0, true},
        {"9000", "127.0.0.1", 9000, true},
        {"[::1]:81", "[::1]", 81, true},
        {"::1", "[::1]", 8180, true},
        {"[::ffff:127.0.0.2]", "[::ffff:127.0.0.2]", 8180, true},
        {"0.0.0.0", "0.0.0.0", 8180, false},
        {":82", "0.0.0.0", 82, false},
        {"*:83", "0.0.0.0", 83, false},
        {"[::]:84", "[::]", 84, false},
        {"[::ffff:10.0.0.1]", "[::ffff:10.0.0.1]", 8180, false},
    };
    struct listen_address address;
    char host[ADDRESS_HOST_SIZE];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        REQUIRE(address_parse_listen(cases[i].text, &address));
        address_host(&address, host);
        CHECK_TEXT(host, cases[i].host);
        CHECK_INT(address_port(&address), cases[i].port);
        CHECK_INT(address_is_loopback(&address), cases[i].loopback);
    }
    static const char *const bad[] = {"1.2.3:80", "127.0.0.1:65536", "[::1",   "::1:8180",
                                      "sign:80",  "65536",           "[::1]80"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CU_ASSERT_FALSE(address_parse_listen(bad[i], &address));
}

TEST(listening_beyond_loopback_needs_a_token)
{
    CHECK_CONTAINS(refusal(DISPLAY "[server]\nlisten = 127.0.0.1:1, [::]:2\n"),
                   ":4: listen: listening beyond loopback needs a token");
    write_beside("token", "\xef\xbb\xbf s3cret \r\n");
    const struct config *config =
        accepted(DISPLAY "[server]\nlisten = 0.0.0.0:1 [::]:1\ntoken_file = token\n");
    CHECK_INT(config->server.listen_count, 2);
    CHECK_TEXT(config->server.token, "s3cret");
    config_release(config);

    CHECK_CONTAINS(refusal(DISPLAY "[server]\ntoken_file = token\nread_token_file = token\n"),
                   "the same token");
    CHECK_CONTAINS(refusal(DISPLAY "[server]\nread_token_file = token\n"), "set token_file too");
    static const char *const bad[][2] = {
        {" \n", "is empty"}, {"a\nb\n", "one line"}, {"a b\n", "no space"}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        write_beside("token", bad[i][0]);
        CHECK_CONTAINS(refusal(DISPLAY "[server]\ntoken_file = token\n"), bad[i][1]);
    }
    CHECK_CONTAINS(refusal(DISPLAY "[server]\ntoken_file = absent\n"), "/absent: No such file");
    CHECK_CONTAINS(refusal(DISPLAY "[server]\ntoken_file = .\n"), "not a regular file");
}

TEST(server_values_are_brought_to_one_form)
{
    const struct config *config =
        accepted(DISPLAY "[server]\ntimezone = america/new york\nlanguage = pt_BR.UTF-8\n"
                         "path_prefix = signs/hall/\nstate_dir = state/\nlog_level = Debug\n"
                         "allowed_hosts = a.example, \"b.example\"\n");
    CHECK_TEXT(config->server.timezone, "America/New_York");
    CHECK_TEXT(config->server.language, "pt-BR");
    CHECK_TEXT(config->server.path_prefix, "/signs/hall");
    CHECK_TEXT(config->server.state_dir + strlen(folder()), "/state");
    CHECK_INT(config->server.log_level, LEVEL_DEBUG);
    CHECK_TEXT(config->server.allowed_hosts[1], "b.example");
    config_release(config);

    config = accepted(DISPLAY "[server]\npath_prefix = /\n");
    CU_ASSERT_PTR_NULL(config->server.path_prefix);
    config_release(config);
    CHECK_CONTAINS(refusal(DISPLAY "[server]\ntimezone = Europe/Berln\n"),
                   "did you mean \"Europe/Berlin\"?");
    CHECK_CONTAINS(refusal(DISPLAY "[server]\ntimezone = Berlin\n"),
                   "did you mean \"Europe/Berlin\"?");
    CHECK_CONTAINS(refusal(DISPLAY "[server]\npath_prefix = /a/../b\n"), ":4: path_prefix: ");
    CHECK_CONTAINS(refusal(DISPLAY "[server]\nlanguage = German\n"), "a language tag");
}

TEST(quiet_hours_are_read_as_people_write_them)
{
    static const struct {
        const char *text;
        int from, until;
    } cases[] = {{"22:00-06:00", 1320, 360}, {"22 - 6", 1320, 360},    {"22.30–6.15", 1350, 375},
                 {"10pm to 12 AM", 1320, 0}, {"18:00-24:00", 1080, 0}, {"off", 0, 0}};
    char text[128];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        snprintf(text, sizeof text, DISPLAY "quiet_hours = %s\n", cases[i].text);
        const struct config *config = accepted(text);
        CHECK_INT(config->displays[0].quiet_from, cases[i].from);
        CHECK_INT(config->displays[0].quiet_until, cases[i].until);
        config_release(config);
    }
    static const char *const bad[] = {"22:00",      "25:00-06:00", "22:60-06:00", "22.5-6",
                                      "0:00-24:00", "13pm-1am",    "1-2-3"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        snprintf(text, sizeof text, DISPLAY "quiet_hours = %s\n", bad[i]);
        CHECK_CONTAINS(refusal(text), "such as 22:00-06:00");
    }
}

TEST(a_display_overrides_shared_variables_and_its_own_inks)
{
    const struct config *config =
        accepted("[display:lobby]\nink_red = 1,2,3\nVAR_FLOOR = 2\nmodel = GDEY116Z91\n"
                 "[variables]\nFloor = 1\nsite = North\n");
    const struct display_config *display = &config->displays[0];
    CHECK_TEXT(json_string_value(json_object_get(display->variables, "floor")), "2");
    CHECK_TEXT(json_string_value(json_object_get(display->variables, "Floor")), "2");
    CHECK_TEXT(json_string_value(json_object_get(display->variables, "site")), "North");
    CHECK_INT(display->palette.inks[2].rgb[1], 2);
    CU_ASSERT(display->panel.model->palette.inks[2].rgb[0] != 1);
    config_release(config);
    CHECK_CONTAINS(refusal(DISPLAY "ink_blue = #00f\n"), "The choices are: black, white, red");
}

TEST(limits_take_units_and_have_bounds)
{
    const struct config *config =
        accepted(DISPLAY "[limits]\nbody_size = 1.5 MB\nmegapixels = 0.5\nrender_time = 2m\n");
    CHECK_INT(config->limits.render.body_bytes, 3 << 19);
    CHECK_INT(config->limits.render.pixels, 500000);
    CHECK_INT(config->limits.render.time_ms, 120000);
    config_release(config);
    CHECK_CONTAINS(refusal(DISPLAY "[limits]\nbody_size = 64\n"),
                   "a number with no unit counts bytes");
    CHECK_CONTAINS(refusal(DISPLAY "[limits]\nwaiting_jobs = 1,000\n"), "in digits alone");
    CHECK_CONTAINS(refusal(DISPLAY "[limits]\nuploads = 0\n"), "from 1 to 1000");
}

TEST(a_secret_needs_a_host_and_one_value)
{
    write_beside("key", "abc def\n");
    const struct config *config =
        accepted(DISPLAY "[secret:ha]\nhost = ha.example\nvalue_file = key\n");
    CHECK_INT(config->secret_count, 1);
    CHECK_TEXT(config->secrets[0].value, "abc def");
    config_release(config);
    CHECK_CONTAINS(refusal(DISPLAY "[secret:ha]\nvalue = hidden\n"),
                   ":3: [secret:ha] needs a host");
    CHECK_CONTAINS(refusal(DISPLAY "[secret:ha]\nhost = h\nvalue = a\nvalue_file = key\n"),
                   "keep one");
}

TEST(the_mqtt_port_and_tls_follow_each_other)
{
    static const struct {
        const char *keys;
        int port;
        bool tls;
    } cases[] = {{"", 1883, false},
                 {"tls = yes", 8883, true},
                 {"port = 8883", 8883, true},
                 {"port = 8883\ntls = no", 8883, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[128];
        snprintf(text, sizeof text, DISPLAY "[mqtt]\nhost = ::1\n%s\n", cases[i].keys);
        const struct config *config = accepted(text);
        CHECK_INT(config->mqtt.port, cases[i].port);
        CHECK_INT(config->mqtt.tls, cases[i].tls);
        config_release(config);
    }
    CHECK_CONTAINS(refusal(DISPLAY "[mqtt]\nhost = broker:1883\n"), "a key of its own");
    CHECK_CONTAINS(refusal(DISPLAY "[mqtt]\ngroups = a, b/+\n"), "not a valid group name");
}

TEST(mqtt_restarts_only_for_what_concerns_it)
{
    const struct config *before = accepted("[mqtt]\nhost = a\ngroups = x, y\n" DISPLAY);
    static const struct {
        const char *text;
        bool same;
    } cases[] = {
        {"[mqtt]\nhost = a\ngroups = x y\n" DISPLAY "min_interval = 1h\n", true},
        {"[mqtt]\nhost = a\ngroups = x\n" DISPLAY, false},
        {"[mqtt]\nhost = a\ngroups = x, y\n[display:hall]\nmodel = GDEY116Z91\n", false},
        {DISPLAY, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct config *after = accepted(cases[i].text);
        CHECK_INT(config_same_mqtt(before, after), cases[i].same);
        config_release(after);
    }
    config_release(before);
}
