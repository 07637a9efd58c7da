#include "base/limits_text.h"

bool limits_refuse_memory(int64_t bytes, struct problem *problem)
{
    return problem_set(problem, PROBLEM_TOO_LARGE,
                       "rendering needs more than the memory limit of %g MiB; use a smaller or "
                       "simpler input, or raise render_memory",
                       (double)bytes / (1 << 20));
}

bool limits_refuse_time(int64_t ms, struct problem *problem)
{
    return problem_set(
        problem, PROBLEM_UNUSABLE,
        "rendering took longer than the time limit of %g s; use a smaller or simpler "
        "input, or raise render_time",
        (double)ms / 1000);
}
