#include "render/layout/elements/chart_scale.h"

#include <glib.h>
#include <math.h>

#define SLACK 1e-9

struct chart_scale chart_scale_choose(double low, double high, bool low_fixed, bool high_fixed,
                                      int intervals)
{
    const double magnitude = MAX(fabs(low), fabs(high));
    if (high - low <= MAX(magnitude * SLACK, 1e-12)) {
        const double margin = MAX(magnitude / 10, 1);
        if (high_fixed && !low_fixed) {
            low = high - margin;
        } else {
            high = low + margin;
            low -= low_fixed || low == 0 ? 0 : margin;
        }
    }
    const double rough = (high - low) / MAX(intervals, 1), decade = pow(10, floor(log10(rough)));
    const double ratio = rough / decade - SLACK;
    const double step = decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    return (struct chart_scale){low_fixed ? low : floor(low / step + SLACK) * step,
                                high_fixed ? high : ceil(high / step - SLACK) * step, step};
}

void chart_scale_label(const struct chart_scale *scale, double value, char point,
                       char text[SCALE_TEXT_SIZE])
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T"};
    double step = scale->step, largest = MAX(fabs(scale->low), fabs(scale->high));
    size_t prefix = 0;
    if (fabs(value) < step * SLACK)
        value = 0;
    for (; value != 0 && prefix + 1 < G_N_ELEMENTS(prefixes) && step >= 100 &&
           largest >= (prefix ? 1000 : 10000);
         prefix++) {
        value /= 1000;
        step /= 1000;
        largest /= 1000;
    }
    g_snprintf(text, SCALE_TEXT_SIZE, "%.10g%s", value, prefixes[prefix]);
    g_strdelimit(text, ".", point);
}
