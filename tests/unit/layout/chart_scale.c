#include "render/layout/elements/chart_scale.h"
#include "base/buffer.h"
#include "tests/unit/unit.h"

#include <math.h>

static void check_ticks(double low, double high, int intervals, const char *expected)
{
    const struct chart_scale scale = chart_scale_choose(low, high, false, false, intervals);
    struct buffer ticks = {0};
    for (long i = 0; i <= lround((scale.high - scale.low) / scale.step); i++) {
        char text[SCALE_TEXT_SIZE];
        chart_scale_label(&scale, scale.low + (double)i * scale.step, ',', text);
        buffer_printf(&ticks, "%s%s", i ? " " : "", text);
    }
    CHECK_TEXT(buffer_text(&ticks), expected);
    buffer_free(&ticks);
}

TEST(ticks_are_round_numbers)
{
    check_ticks(3, 97, 5, "0 20 40 60 80 100");
    check_ticks(-0.25, 0.1, 4, "-0,3 -0,2 -0,1 0 0,1");
    check_ticks(1003, 1018, 3, "1000 1005 1010 1015 1020");
    check_ticks(0, 38410, 4, "0 10k 20k 30k 40k");
    check_ticks(1e6, 2.4e6, 3, "1M 1,5M 2M 2,5M");
    check_ticks(5, 5, 2, "4 5 6");
}
