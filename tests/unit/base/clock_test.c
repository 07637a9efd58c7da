#include "base/clock.h"
#include "tests/unit/unit.h"

TEST(the_two_clocks_keep_one_difference)
{
    int64_t first_boot, first_wall, boot, wall;
    clock_both_ms(&first_boot, &first_wall);
    do {
        clock_both_ms(&boot, &wall);
        REQUIRE(wall - boot == first_wall - first_boot);
        REQUIRE(wall <= clock_wall_ms());
    } while (boot < first_boot + 20);
}
