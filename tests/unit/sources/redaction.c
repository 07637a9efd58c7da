/* A secret is found however a server spells it, and nothing around it changes. */
#include "../unit.h"
#include "base/redact.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

static void check_hidden(const char *secret, const char *before, const char *spelling,
                         const char *after)
{
    char text[512], expected[512];
    json_t *secrets = json_pack("[s]", secret);
    snprintf(text, sizeof text, "%s%s%s", before, spelling, after);
    text_copy(expected, sizeof expected, text);
    memset(expected + strlen(before), '*', strlen(spelling));
    redact_text(text, secrets);
    CHECK_TEXT(text, expected);
    json_decref(secrets);
}

TEST(every_spelling_of_a_secret_is_overwritten_whole)
{
    static const char *const spellings[] = {
        "/a&b,c;\"d e+f",
        "/a&amp;b,c;&quot;d e+f",
        "&#47;a&#x26;b&comma;c&semi;&#0034;d&#X20;e&plus;&#102;",
        "\\/a\\u0026b,c;\\\"d e\\u002Bf",
        "/a&b\\,c\\;\"d e+f",
        "/a&\r\n b\\\r\n\t,c;\"d\n  e+f",
        "/a&b,c;\"\"d e+f",
        "%2fa%26b%2Cc%3b%22d+e%2bf",
        "%252Fa%2526b%252Cc%253B%2522d%2520e%252Bf",
        "\\\\\\/a\\u0026amp;amp;b,c;\\x22d e+f",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        check_hidden(spellings[0], "{\"k\": \"&lt;", spellings[i], "\", \"\": \"\\n\"}");
}

TEST(a_secret_beyond_ascii_is_found_in_each_encoding)
{
    static const char *const spellings[] = {"k\xc3\xa4se\xf0\x9f\x94\x91",
                                            "k\\u00e4se\\ud83d\\udd11", "k%C3%A4se%f0%9f%94%91",
                                            "k&auml;se&#128273;", "k\xe4se&#x1F511;"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        check_hidden(spellings[0], "\xc3\xbc ", spellings[i], " \xc3\xbc");
}

TEST(a_secret_that_looks_like_an_escape_is_found_too)
{
    check_hidden("a%41&lt;b", "x", "a%2541&amp;lt;b", "x");
    check_hidden("41abcdef", "100%", "41abcdef", "");
    check_hidden("pass\\word", "\"", "pass\\\\word", "\"");
    check_hidden("\"quoted\"", "\"\"\"", "quoted", "\"\"\",1");
    check_hidden("12-34", "[12,34, 12-3]", "", "");
}

TEST(a_secret_is_found_in_wide_encodings_and_far_into_a_document)
{
    json_t *secrets = json_pack("[s]", "to/ken");
    for (size_t form = 0; form < 4; form++) {
        const size_t width = form < 2 ? 2 : 4;
        struct spool spool = SPOOL_EMPTY;
        struct buffer bytes = {0}, text = {0};
        struct problem problem;
        for (int i = 0; i < 200; i++)
            for (const char *at = "a=to\\/ken;"; *at; at++) {
                char unit[4] = "";
                unit[form % 2 ? width - 1 : 0] = *at;
                spool_append(&spool, unit, width, &problem);
            }
        REQUIRE(redact_spool(&spool, secrets, &problem) && spool_read(&spool, &bytes, &problem));
        REQUIRE(text_decode(bytes.data, bytes.size, NULL, &text, &problem));
        CU_ASSERT(!strstr(buffer_text(&text), "ken"));
        CHECK_CONTAINS(buffer_text(&text), "a=*******;a=*******;");
        buffer_free(&text);
        buffer_free(&bytes);
        spool_close(&spool);
    }
    json_decref(secrets);
}
