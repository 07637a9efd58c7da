#include "../unit.h"
#include "base/value.h"

static char hint[VALUE_HINT_SIZE];

static int duration_of(const char *text)
{
    int ms;
    return value_duration(text, 1, 0, 120000, &ms, hint) ? ms : -1;
}

TEST(a_duration_is_read_in_every_spelling_and_within_its_bounds)
{
    CHECK_INT(duration_of("20"), 20);
    CHECK_INT(duration_of("+2\tMS"), 2);
    CHECK_INT(duration_of(".5s"), 500);
    CHECK_INT(duration_of("1m 30s"), 90000);
    CHECK_INT(duration_of("-1m90s"), -1);
    CHECK_INT(duration_of("1m+5s"), -1);
    CHECK_INT(duration_of("s"), -1);
    CHECK_INT(duration_of(""), -1);
    CHECK_INT(duration_of("3 min"), -1);
    CHECK_TEXT(hint, "write a time from 0ms to 120s");
}

TEST(a_number_may_have_its_unit_but_is_never_hexadecimal)
{
    double number;
    int whole;
    CU_ASSERT(value_number("-1.5 v", "V", -3, 0, &number, hint) && number == -1.5);
    CU_ASSERT(value_number("0x", "x", 0, 99, &number, hint) && number == 0);
    CU_ASSERT(!value_number("0x10", "x", 0, 99, &number, hint));
    CU_ASSERT(value_frequency("2.5 MHz", &whole, hint) && whole == 2500000);
    CU_ASSERT(value_integer("25.0", 0, 99, &whole, hint) && whole == 25);
    CU_ASSERT(!value_integer("2.5", 0, 99, &whole, hint));
    CHECK_TEXT(hint, "write a whole number from 0 to 99");
}

TEST(a_refused_choice_lists_them_all)
{
    static const char *const choices[] = {"as-is", "pull-up", "none", NULL};
    int index;
    CU_ASSERT(value_choice("Pull_Up", choices, &index, hint) && index == 1);
    CU_ASSERT(!value_choice("pull", choices, &index, hint));
    CHECK_TEXT(hint, "write as-is, pull-up or none");
}
