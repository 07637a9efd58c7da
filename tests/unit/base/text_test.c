#include "base/json.h"
#include "base/spelling.h"
#include "base/text.h"
#include "tests/unit/unit.h"

#include <string.h>

static void check_decodes(const char *bytes, size_t size, const char *legacy, const char *expected)
{
    struct buffer out = {0};
    struct problem problem;
    CU_ASSERT(text_decode(bytes, size, legacy, &out, &problem));
    CHECK_TEXT(buffer_text(&out), expected);
    buffer_free(&out);
}

TEST(every_unicode_encoding_gives_the_same_text)
{
    check_decodes("a\xc3\xa9", 3, NULL, "aé");
    check_decodes("\xef\xbb\xbf"
                  "a\xc3\xa9",
                  6, NULL, "aé");
    check_decodes("\xff\xfe"
                  "a\0\xe9\0",
                  6, NULL, "aé");
    check_decodes("\xfe\xff\0a\0\xe9", 6, NULL, "aé");
    check_decodes("a\0\xe9\0", 4, NULL, "aé");
    check_decodes("\0a\0\xe9", 4, NULL, "aé");
    check_decodes("\xff\xfe\0\0a\0\0\0", 8, NULL, "a");
    check_decodes("a\xe9\x80", 3, "WINDOWS-1252", "aé€");
    check_decodes("", 0, NULL, "");
}

TEST(a_code_page_is_refused_with_its_place_unless_allowed)
{
    struct problem problem;
    CU_ASSERT_PTR_NULL(json_read_text("{\n \"caf\xe9\": 1}", 13, &problem));
    CHECK_CONTAINS(problem.detail, "line 2, column 6");
    CHECK_CONTAINS(problem.detail, "UTF-8");
}

TEST(copying_never_splits_a_character)
{
    char small[4];
    CU_ASSERT_FALSE(text_copy(small, sizeof small, "abé"));
    CHECK_TEXT(small, "ab");
    CU_ASSERT(text_copy(small, sizeof small, "aé"));
}

TEST(values_are_read_as_people_type_them)
{
    int64_t number;
    uint8_t rgb[3];
    CU_ASSERT(text_to_size(" 1.5 MiB", &number) && number == 1572864);
    CU_ASSERT_FALSE(text_to_size("12 parsecs", &number));
    CU_ASSERT_FALSE(text_to_integer("5x", 0, 9, &number));
    CU_ASSERT_FALSE(text_to_integer("", 0, 9, &number));
    CU_ASSERT(text_to_colour("#F80", rgb) && rgb[0] == 255 && rgb[1] == 136 && rgb[2] == 0);
    CU_ASSERT(text_to_colour("1, 2, 3", rgb) && rgb[0] == 1 && rgb[2] == 3);
    CU_ASSERT_FALSE(text_to_colour("#12345", rgb));
}

TEST(names_cannot_leave_their_place)
{
    static const char *const unsafe[] = {"",     "..", ".hidden", "a/b", "a b",
                                         "a\nb", "a+", "#",       "-x"};
    struct problem problem;
    for (size_t i = 0; i < COUNT_OF(unsafe); i++)
        CU_ASSERT_FALSE(text_check_name(unsafe[i], "asset", &problem));
    CU_ASSERT(text_check_name("Menu_2.final-v3.png", "asset", &problem));
}

TEST(the_nearest_spelling_is_suggested)
{
    static const char *const valid[] = {"fit", "dither", "brightness", "rotate", NULL};
    CHECK_TEXT(spelling_nearest("ditehr", valid), "dither");
    CHECK_TEXT(spelling_nearest("bright", valid), "brightness");
    CHECK_TEXT(spelling_nearest("ROTATION", valid), "rotate");
}
