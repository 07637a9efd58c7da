/* The numbers along a chart's axis. */
#pragma once

#include <stdbool.h>

#define SCALE_TEXT_SIZE 32

struct chart_scale {
    double low, high; /* the ends of the axis */
    double step;      /* ticks are at its multiples */
};

/* Round steps, at most about `intervals` of them. An end that is not fixed moves out to a step. */
struct chart_scale chart_scale_choose(double low, double high, bool low_fixed, bool high_fixed,
                                      int intervals);
/* "2.5", "40k", "1.2M", with `point` as the decimal sign. */
void chart_scale_label(const struct chart_scale *scale, double value, char point,
                       char text[SCALE_TEXT_SIZE]);
