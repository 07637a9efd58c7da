#include "render/picture/placement.h"

#include <math.h>

/* First the transposition, then mirrorings along the target's own axes. */
struct turn {
    bool transposed, mirror_x, mirror_y;
};

static struct turn turn_of(int orientation, int degrees)
{
    static const struct turn exif[8] = {
        {false, false, false}, {false, true, false}, {false, true, true}, {false, false, true},
        {true, false, false},  {true, true, false},  {true, true, true},  {true, false, true},
    };
    struct turn turn = exif[orientation - 1];
    for (; degrees > 0; degrees -= 90)
        turn = (struct turn){!turn.transposed, !turn.mirror_y, turn.mirror_x};
    return turn;
}

/* Centres `length` in `room`. An odd pixel of margin or of cropping goes right or below. */
static struct span centre(double length, int room, bool reversed, int *start)
{
    struct span span = {.scaled = fmax(1, round(length)), .reversed = reversed};
    span.size = (int)fmin(span.scaled, room);
    const double excess = (span.scaled - span.size) / 2;
    span.cut = reversed ? ceil(excess) : floor(excess);
    *start = (room - span.size) / 2;
    return span;
}

struct placement placement_compute(double width, double height, int orientation,
                                   const struct render_options *options, int target_width,
                                   int target_height)
{
    const struct turn turn = turn_of(orientation, options->rotate);
    const double wide = turn.transposed ? height : width, high = turn.transposed ? width : height;
    double scale_x = target_width / wide, scale_y = target_height / high;
    if (options->fit == FIT_CONTAIN)
        scale_x = scale_y = fmin(scale_x, scale_y);
    else if (options->fit == FIT_COVER)
        scale_x = scale_y = fmax(scale_x, scale_y);
    else if (options->fit == FIT_NONE)
        scale_x = scale_y = 1;

    struct placement place = {.transposed = turn.transposed};
    const struct span x = centre(wide * scale_x, target_width, turn.mirror_x, &place.left);
    const struct span y = centre(high * scale_y, target_height, turn.mirror_y, &place.top);
    place.width = x.size;
    place.height = y.size;
    place.across = turn.transposed ? y : x;
    place.down = turn.transposed ? x : y;
    return place;
}
