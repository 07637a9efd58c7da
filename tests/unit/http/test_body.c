#include "tests/unit/unit.h"

#include "base/json.h"
#include "base/text.h"
#include "http/body.h"

#include <string.h>

#define FILE_PART "Content-Disposition: form-data; name=\"upload\"; filename=\"a;b.png\"\r\n\r\n"
#define FIELD(name, value)                                                                         \
    "--b\r\nContent-Disposition: form-data; name=" name "\r\n\r\n" value "\r\n"

struct outcome {
    struct buffer content;
    struct parameters parameters;
    struct problem problem;
};

static struct outcome receive(const char *type, const void *data, size_t size, size_t piece)
{
    struct outcome outcome = {.parameters.groups = PARAMETERS_CONTENT | PARAMETERS_WAIT};
    struct spool content = SPOOL_EMPTY;
    struct body body = {type, &content, &outcome.parameters};
    bool ok = true;
    for (size_t done = 0; ok && done < size; done += piece)
        ok = body_feed(&body, (const char *)data + done, size - done < piece ? size - done : piece,
                       &outcome.problem);
    if (ok && body_finish(&body, &outcome.problem))
        spool_read(&content, &outcome.content, &outcome.problem);
    body_free(&body);
    spool_close(&content);
    return outcome;
}

static void release(struct outcome *outcome)
{
    buffer_free(&outcome->content);
    json_decref(outcome->parameters.values);
}

TEST(a_body_is_known_by_its_content)
{
    static const struct {
        const char *type, *body, *content, *text;
    } cases[] = {
        {"application/x-www-form-urlencoded", "{\"text\": 1}", "{\"text\": 1}", ""},
        {"multipart/form-data; boundary=b", "GIF89a", "GIF89a", ""},
        {NULL, "--not a form\r\nat all", "--not a form\r\nat all", ""},
        {NULL, "text=Gr%C3%BC%C3%9Fe+%26+more&wait=5", "", "Grüße & more"},
        {NULL, "--b\r\n" FILE_PART "abc\r\n--b--\r\n", "abc", ""},
        {"multipart/form-data", "\r\n--b\r\n" FILE_PART "abc\r\n--b--", "abc", ""},
        {"multipart/form-data; boundary=other", "--b\r\n" FILE_PART "abc\r\n--b--", "abc", ""},
        {"Multipart/Mixed; Boundary=\"b\"", "hello\r\n--b \r\n\r\nabc\r\n--b--\r\nbye", "abc", ""},
        {NULL, "--b\ncontent-disposition:form-data;name=file\n\nabc\r\n--b--\n", "abc\r", ""},
        {NULL, "--b\r\n" FILE_PART "a\r\n--bc\r\n--b-\r\n--b--", "a\r\n--bc\r\n--b-", ""},
        {NULL, FIELD("\"TEXT\"", "two\r\nlines") FIELD("fit", "") "--b--", "", "two\r\nlines"},
        {NULL, FIELD("layout", "{}") "--b\r\n" FILE_PART "\r\n--b--", "{}", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome outcome = receive(cases[i].type, cases[i].body, strlen(cases[i].body), 7);
        CHECK_TEXT(outcome.problem.detail, "");
        CHECK_TEXT(buffer_text(&outcome.content), cases[i].content);
        CHECK_TEXT(json_member_text(outcome.parameters.values, "text", ""), cases[i].text);
        release(&outcome);
    }
}

TEST(a_bad_form_names_its_cause)
{
    static const char *const cases[][2] = {
        {"--b\r\n" FILE_PART "abc", "closing boundary"},
        {"--b\r\n" FILE_PART "abc\r\n--b\r\n" FILE_PART "d\r\n--b--", "more than one file"},
        {FIELD("fitt", "cover") "--b--", "did you mean \"fit\""},
        {FIELD("text", "a") FIELD("text", "b") "--b--", "twice"},
        {FIELD("text", "\xff") "--b--", "UTF-8"},
        {"text=a%00b", "NUL"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome outcome = receive(NULL, cases[i][0], strlen(cases[i][0]), 1000);
        CHECK_INT(outcome.problem.status, PROBLEM_MALFORMED);
        CHECK_CONTAINS(outcome.problem.detail, cases[i][1]);
        release(&outcome);
    }
}

TEST(a_file_comes_through_whole_however_the_body_is_cut)
{
    static const char *const near_misses[] = {"\r\n",     "\r",        "\n", "-",
                                              "\r\n--bx", "\r\n--b-x", "x"};
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        struct buffer file = {0}, form = {0};
        for (uint32_t count = unit_random(&seed, 900); count > 0; count--)
            buffer_printf(&file, "%s", near_misses[unit_random(&seed, COUNT_OF(near_misses))]);
        buffer_printf(&form, "--b\r\n" FILE_PART "%s\r\n" FIELD("wait", "2") "--b--\r\n",
                      buffer_text(&file));
        struct outcome outcome = receive(NULL, form.data, form.size, 1 + unit_random(&seed, 24));
        CHECK_TEXT(buffer_text(&outcome.content), buffer_text(&file));
        CHECK_INT(outcome.parameters.wait_ms, 2000);
        release(&outcome);
        buffer_free(&file);
        buffer_free(&form);
    }
}
