#include "base/slot.h"

static _Thread_local const struct slot_keeper *own_keeper;

void slot_set_keeper(const struct slot_keeper *keeper)
{
    own_keeper = keeper;
}

bool slot_leave(struct problem *problem)
{
    if (!own_keeper || own_keeper->leave(own_keeper->context))
        return true;
    problem_set(problem, PROBLEM_UNAVAILABLE,
                "too many requests are waiting for their downloads; try again shortly");
    problem->retry_after = 5;
    return false;
}

void slot_resume(void)
{
    if (own_keeper)
        own_keeper->resume(own_keeper->context);
}
