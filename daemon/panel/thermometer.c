#include "panel/thermometer.h"

#include "base/file.h"
#include "base/text.h"

#include <math.h>

/* Beyond this a reading is a broken sensor, such as the -127 degrees of a loose 1-Wire probe. */
#define COLDEST_BELIEVABLE (-80000)
#define WARMEST_BELIEVABLE 150000

bool thermometer_read(const char *path, int *millidegrees, struct panel_error *error)
{
    struct buffer text = {0};
    struct problem problem;
    double value = 0;
    bool ok = file_read_text(path, 256, "ISO-8859-1", &text, &problem) ||
              panel_fail(error, "%s", problem.detail);
    if (ok && !(text_to_number(buffer_text(&text), &value) && value > COLDEST_BELIEVABLE &&
                value < WARMEST_BELIEVABLE))
        ok = panel_fail(error, "%s does not hold a temperature in thousandths of a degree", path);
    *millidegrees = ok ? (int)lround(value) : 0;
    buffer_free(&text);
    return ok;
}
