#include "../unit.h"
#include "base/text.h"
#include "base/url_password.h"

TEST(passwords_in_urls_are_found_and_hidden)
{
    static const struct {
        const char *given, *hidden;
        bool is_fetchable;
    } cases[] = {
        {"http://a:pw@cam/x@y", "http://a:**@cam/x@y", true},
        {" HTTPS://a@b.c:p w:@@cam:8443", " HTTPS://a@b.c:*****@cam:8443", true},
        {"webcal:///:pw@host?k={secret:a}", "webcal:///:**@host?k={secret:a}", true},
        {"{{ \"rtsp://a:b@x\", \"http://c:d@y\" }}", "{{ \"rtsp://a:*@x\", \"http://c:*@y\" }}",
         true},
        {"http://{secret:user}:pw@cam", "http://{secret:user}:**@cam", true},
        {"ftp://a:pw@host", "ftp://a:**@host", false},
        {"http://a:{secret:pw}@cam", NULL, false},
        {"http://{secret:login}@cam", NULL, false},
        {"http://cam:8080/?to=a@b", NULL, false},
        {"http://a:@cam", NULL, false},
        {"See http://example.org: or write to a@b", NULL, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[80];
        text_copy(text, sizeof text, cases[i].given);
        CHECK_INT(url_has_password(text), cases[i].is_fetchable);
        url_hide_passwords(text);
        CHECK_TEXT(text, cases[i].hidden ? cases[i].hidden : cases[i].given);
    }
}
