#include "render/caps.h"

#include "base/file.h"
#include "base/limits_text.h"
#include "base/sanitizer.h"
#include "base/text.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

/* Stacks count against the limit whole, and decoders start a thread for each processor. */
#define THREAD_STACK_BYTES ((size_t)2 << 20)

static atomic_bool allocation_failed;
static int64_t memory_limit;
static int memory_exit_status;
static struct problem out_of_memory, out_of_time;
static struct itimerval time_left;

static _Noreturn void leave(const struct problem *problem, int status)
{
    static const char name[] = "epaper-render: ";
    file_write_all(STDERR_FILENO, name, sizeof name - 1);
    file_write_all(STDERR_FILENO, problem->detail, strlen(problem->detail));
    file_write_all(STDERR_FILENO, "\n", 1);
    _exit(status);
}

static void on_crash(int number)
{
    if (allocation_failed || errno == ENOMEM)
        leave(&out_of_memory, memory_exit_status);
    raise(number);
}

static void on_alarm(int number)
{
    (void)number;
    leave(&out_of_time, EXIT_FAILURE);
}

static void shrink_thread_stacks(void)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
    pthread_setattr_default_np(&attributes);
    pthread_attr_destroy(&attributes);
}

void caps_limit_memory(int64_t bytes, int exit_status)
{
    static const int crashes[] = {SIGABRT, SIGTRAP, SIGSEGV, SIGBUS, SIGILL};
    struct rlimit limit;
    if (SANITIZED || getrlimit(RLIMIT_DATA, &limit) != 0)
        return;
    /* Unlike RLIMIT_AS, this leaves out libraries, mapped input and space that is only reserved. */
    if ((rlim_t)bytes < limit.rlim_cur)
        limit.rlim_cur = (rlim_t)bytes;
    limit.rlim_max = limit.rlim_cur;
    setrlimit(RLIMIT_DATA, &limit);
    shrink_thread_stacks();

    memory_limit = (int64_t)limit.rlim_cur;
    memory_exit_status = exit_status;
    limits_refuse_memory(memory_limit, &out_of_memory);
    const struct sigaction action = {.sa_handler = on_crash, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &action, NULL);
}

void caps_note_failed_allocation(void)
{
    allocation_failed = true;
}

void caps_explain(struct problem *problem)
{
    struct problem no_memory;
    problem_no_memory(&no_memory);
    if (memory_limit > 0 && (allocation_failed || strstr(problem->detail, no_memory.detail)))
        *problem = out_of_memory;
}

void caps_reset(void)
{
    allocation_failed = false;
    errno = 0;
}

void caps_start_timer(int64_t ms)
{
    limits_refuse_time(ms, &out_of_time);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL);
    time_left.it_value = (struct timeval){(time_t)(ms / 1000), (suseconds_t)(ms % 1000 * 1000)};
    caps_resume_timer();
}

void caps_pause_timer(void)
{
    setitimer(ITIMER_REAL, &(struct itimerval){0}, &time_left);
}

void caps_resume_timer(void)
{
    setitimer(ITIMER_REAL, &time_left, NULL);
}
