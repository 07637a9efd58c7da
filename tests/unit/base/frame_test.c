#include "base/frame.h"
#include "tests/unit/unit.h"

#include <string.h>

static void check_turn(int degrees, int width, const char *expected)
{
    const struct frame frame = {3, 2, (uint8_t[]){'a', 'b', 'c', 'd', 'e', 'f'}};
    struct frame turned;
    struct problem problem;
    REQUIRE(frame_rotate(&frame, degrees, &turned, &problem));
    CHECK_INT(turned.width, width);
    CU_ASSERT(memcmp(turned.pixels, expected, 6) == 0);
    frame_free(&turned);
}

TEST(frames_turn_clockwise)
{
    check_turn(0, 3, "abcdef");
    check_turn(90, 2, "daebfc");
    check_turn(180, 3, "fedcba");
    check_turn(270, 2, "cfbead");
}
