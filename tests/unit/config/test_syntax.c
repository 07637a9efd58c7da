#include "tests/unit/config/parse.h"

#include <stdio.h>
#include <string.h>

static void check_is_the_clean_file(const struct config *config)
{
    REQUIRE(config && config->display_count == 1);
    CHECK_TEXT(config->displays[0].name, "lobby");
    CHECK_TEXT(config->displays[0].panel.model->id, "gdey116z91");
    CHECK_INT(config->displays[0].rotate, 90);
    CHECK_INT(config->displays[0].min_interval_ms, 300000);
    config_release(config);
}

TEST(files_as_people_save_them_read_like_the_clean_one)
{
    static const char *const texts[] = {
        DISPLAY "rotate = 90\nmin_interval = 5m\n",
        "\xef\xbb\xbf" DISPLAY "rotate=90\nmin_interval=300",
        "[display:lobby]\r\nmodel = GDEY116Z91\r\nrotate = 90\r\nmin_interval = 5m\r\n",
        "[display:lobby]\rmodel = GDEY116Z91\rrotate = 90\rmin_interval = 5m\r",
        "[DISPLAY:lobby]\nModel = gdey116z91\nROTATE = 90\nMin-Interval = 5 MIN\n",
        "  [ display : lobby ]  \n\tmodel\t=\tGDEY116Z91 \n    rotate = 90\n      min interval = "
        "5m\n",
        "[display \"lobby\"]\nmodel = \"GDEY116Z91\"\nrotate = '90'\nmin_interval = “5m”\n",
        "[display lobby] # hall\nmodel: GDEY116Z91 ; big\nrotate = 90 #up\nmin_interval = \"5m\" # "
        "x\n",
        "; a\n# b\n\n" DISPLAY "rotate\xc2\xa0=\xc2\xa0"
        "90\n  # c\nmin_interval = 5m\nmax_interval =\n",
        "[server]\n\xef\xbb\xbf" DISPLAY "rotate = 90\nmin_interval = 5m\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        check_is_the_clean_file(accepted(texts[i]));
}

TEST(utf16_reads_like_utf8)
{
    const char *text = DISPLAY "rotate = 90\nmin_interval = 5m\n";
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        uint8_t wide[256] = {big_endian ? 0xfe : 0xff, big_endian ? 0xff : 0xfe};
        for (size_t i = 0; text[i]; i++)
            wide[2 + 2 * i + big_endian] = (uint8_t)text[i];
        struct problem problem;
        check_is_the_clean_file(config_parse(wide, 2 + 2 * strlen(text), "x.conf", &problem));
    }
}

TEST(text_keeps_marks_that_are_not_comments)
{
    const struct config *config = accepted(DISPLAY "var_Room = Room #4 ;-) # the name\n"
                                                   "var_sign = \" a # b; \"\n"
                                                   "var_quote = \"Hi\" she said\n"
                                                   "var_url = http://a/b?c=d#e\n"
                                                   "var_none = # later\n"
                                                   "ink_red = #a02030 # measured\n"
                                                   "[mqtt]\nusername = u\npassword = #a;b #c\n");
    const json_t *variables = config->displays[0].variables;
    CHECK_TEXT(json_string_value(json_object_get(variables, "Room")), "Room #4 ;-)");
    CHECK_TEXT(json_string_value(json_object_get(variables, "sign")), " a # b; ");
    CHECK_TEXT(json_string_value(json_object_get(variables, "quote")), "\"Hi\" she said");
    CHECK_TEXT(json_string_value(json_object_get(variables, "url")), "http://a/b?c=d#e");
    CHECK_TEXT(json_string_value(json_object_get(variables, "none")), "");
    CHECK_INT(config->displays[0].palette.inks[2].rgb[2], 0x30);
    CHECK_TEXT(config->mqtt.password, "#a;b #c");
    config_release(config);
}

TEST(long_lines_and_names_are_kept_whole_or_refused)
{
    static char text[21000];
    snprintf(text, sizeof text, "[display:%064d]\nmodel = GDEY116Z91\nvar_long = %09000d\n", 7, 7);
    const struct config *config = accepted(text);
    CHECK_INT(strlen(config->displays[0].name), 64);
    CHECK_INT(json_string_length(json_object_get(config->displays[0].variables, "long")), 9000);
    config_release(config);

    snprintf(text, sizeof text, "# %020000d\n" DISPLAY, 7);
    config_release(accepted(text));
    snprintf(text, sizeof text, DISPLAY "var_long = %020000d\n", 7);
    CHECK_TEXT(refusal(text), ":3: the line is longer than 16384 bytes");
}

TEST(a_mistake_names_its_line_and_the_cure)
{
    static const char *const cases[][2] = {
        {DISPLAY "\nrotaet = 90\n", ":4: unknown key \"rotaet\"; did you mean \"rotate\"?"},
        {DISPLAY "busy_lien = 9\n", ":3: unknown key \"busy_lien\"; did you mean \"busy_line\"?"},
        {DISPLAY "timezone = UTC\n", "Or move it to [server]"},
        {"[display:a]\nmodel = GDEY116Z19\n",
         ":2: unknown model \"GDEY116Z19\"; did you mean \"gdey116z91\"?"},
        {DISPLAY "bus = simulater\n", ":3: unknown bus \"simulater\"; did you mean \"simulator\"?"},
        {DISPLAY "rotate = 45\n", "The choices are: 0, 90, 180, 270"},
        {DISPLAY "[sevrer]\n", ":3: unknown section \"sevrer\"; did you mean \"server\"?"},
        {DISPLAY "rotate = 0\nRotate = 90\n", ":4: rotate is already set on line 3"},
        {DISPLAY "[Display:Lobby]\n", ":3: [display:Lobby] is already on line 1"},
        {DISPLAY "rotate 90\n", ":3: expected \"key = value\""},
        {DISPLAY "[server\n", ":3: a section starts with a line of its own"},
        {"model = x\n", ":1: \"model\" is in no section"},
        {"[display]\n", ":1: write this section's header as [display:NAME]"},
        {"[server:a]\n", ":1: write this section's header as [server]"},
        {"[display:a/b]\n", ":1: \"a/b\" is not a valid display name"},
        {"\n[display:empty]\n", ":2: [display:empty]: "},
        {"", ": there is no display"},
        {DISPLAY "var_a = caf\xe9\n", "3"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_CONTAINS(refusal(cases[i][0]), cases[i][1]);
}
