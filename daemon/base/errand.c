#include "base/errand.h"

#include "base/thread.h"

static void *run_errand(void *argument)
{
    struct errand *errand = argument;
    errand->run(errand->argument);
    errand->has_ended = true;
    errand->bell.ring(errand->bell.context);
    return NULL;
}

bool errand_start(struct errand *errand, const char *name, void (*run)(void *), void *argument,
                  struct bell bell, struct problem *problem)
{
    *errand = (struct errand){.run = run, .argument = argument, .bell = bell};
    errand->is_out = thread_start(&errand->thread, name, run_errand, errand, problem);
    return errand->is_out;
}

bool errand_collect(struct errand *errand)
{
    if (!errand->is_out || !errand->has_ended)
        return false;
    errand_wait(errand);
    return true;
}

void errand_wait(struct errand *errand)
{
    if (errand->is_out)
        pthread_join(errand->thread, NULL);
    errand->is_out = false;
}
