/* A thread that is one of a limited few gives up its place while it waits for the network. */
#pragma once

#include "base/problem.h"

struct slot_keeper {
    bool (*leave)(void *context); /* false when too many have left */
    void (*resume)(void *context);
    void *context;
};

/* For the calling thread. The keeper must last as long as it does. */
void slot_set_keeper(const struct slot_keeper *keeper);
/* A refusal is a 503; otherwise call slot_resume. Without a keeper, both do nothing. */
bool slot_leave(struct problem *problem);
void slot_resume(void);
