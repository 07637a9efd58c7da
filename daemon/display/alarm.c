#include "display/alarm.h"

#include "base/clock.h"
#include "base/file.h"
#include "schedule/moment.h"

#include <limits.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

/* A timer that never expires, but that the kernel cancels when the clock is set or on resume. */
static void watch_clock(const struct alarm *alarm)
{
    const struct itimerspec far = {.it_value.tv_sec = LONG_MAX};
    timerfd_settime(alarm->clock_fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &far, NULL);
}

bool alarm_open(struct alarm *alarm, struct problem *problem)
{
    alarm->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    alarm->clock_fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
    if (alarm->wake_fd < 0 || alarm->clock_fd < 0)
        return file_problem(problem, "create", "a timer");
    watch_clock(alarm);
    return true;
}

void alarm_close(struct alarm *alarm)
{
    if (alarm->wake_fd >= 0)
        close(alarm->wake_fd);
    if (alarm->clock_fd >= 0)
        close(alarm->clock_fd);
}

void alarm_ring(const struct alarm *alarm)
{
    eventfd_write(alarm->wake_fd, 1);
}

bool alarm_sleep(const struct alarm *alarm, int64_t until_boot)
{
    struct pollfd waits[] = {{alarm->wake_fd, POLLIN, 0}, {alarm->clock_fd, POLLIN, 0}};
    const int64_t left = later(until_boot - clock_boot_ms(), 0);
    poll(waits, 2, until_boot >= NEVER ? -1 : (int)earlier(left, INT_MAX));
    eventfd_t count;
    eventfd_read(alarm->wake_fd, &count);
    if (waits[1].revents && eventfd_read(alarm->clock_fd, &count) != 0)
        watch_clock(alarm);
    return waits[1].revents != 0;
}
