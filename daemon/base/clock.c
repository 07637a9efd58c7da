#include "base/clock.h"

#include <stdio.h>
#include <string.h>
#include <sys/timex.h>
#include <time.h>
#include <unistd.h>

/* The kernel's own bound: beyond 16 s of possible error it calls the clock unsynchronised. */
#define SYNCHRONISED_ERROR_US 16000000

static int64_t nanoseconds(clockid_t clock)
{
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

int64_t clock_boot_ms(void)
{
    return nanoseconds(CLOCK_BOOTTIME) / 1000000;
}

int64_t clock_wall_ms(void)
{
    return nanoseconds(CLOCK_REALTIME) / 1000000;
}

double clock_precise_ms(void)
{
    return (double)nanoseconds(CLOCK_MONOTONIC) / 1e6;
}

bool clock_is_synchronised(void)
{
    struct timex state = {0};
    if (adjtimex(&state) >= 0)
        return state.maxerror < SYNCHRONISED_ERROR_US;
    /* A service sandbox may forbid even asking; timesyncd leaves this mark. */
    return access("/run/systemd/timesync/synchronized", F_OK) == 0;
}

void clock_boot_id(char id[BOOT_ID_SIZE])
{
    FILE *file = fopen("/proc/sys/kernel/random/boot_id", "re");
    if (!file || !fgets(id, BOOT_ID_SIZE, file))
        id[0] = '\0';
    id[strcspn(id, "\n")] = '\0';
    if (file)
        fclose(file);
}
