#include "panel/wire_marks.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/text.h"

#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* A device has one inode under all its names. Users cannot write each other's marks. */
static bool make_path(char path[PATH_MAX], const char *directory, const struct bus_wiring *wiring,
                      const char *user)
{
    struct stat device;
    const int fd = open(wiring->spi_device, O_PATH | O_CLOEXEC);
    if (fd < 0)
        return false;
    const bool is_known = fstat(fd, &device) == 0;
    close(fd);
    return is_known && snprintf(path, PATH_MAX, "%s/epaperd-wires-%ju-%ju-%d-%s", directory,
                                (uintmax_t)device.st_dev, (uintmax_t)device.st_ino,
                                wiring->lines[LINE_CS], user) < PATH_MAX;
}

void wire_marks_set(const struct bus_wiring *wiring, int64_t end_boot)
{
    char path[PATH_MAX], user[16];
    snprintf(user, sizeof user, "%u", geteuid());
    const int fd = make_path(path, file_runtime_directory(), wiring, user)
                       ? open(path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600)
                       : -1;
    if (fd < 0)
        return;
    const struct timespec end = {(time_t)(end_boot / SECOND_MS),
                                 (long)(end_boot % SECOND_MS) * NANOSECONDS_PER_MS};
    futimens(fd, (const struct timespec[]){end, end});
    close(fd);
}

int64_t wire_marks_find(const struct bus_wiring *wiring, int64_t latest_boot)
{
    /* The service's directory, and that of a daemon started by hand. */
    const char *const directories[] = {file_runtime_directory(), "/run/epaperd", "/dev/shm"};
    int64_t last = 0;
    for (size_t i = 0; i < COUNT_OF(directories); i++) {
        char pattern[PATH_MAX];
        glob_t found;
        if (!make_path(pattern, directories[i], wiring, "*") || glob(pattern, 0, NULL, &found) != 0)
            continue;
        struct stat mark;
        for (char **path = found.gl_pathv; *path; path++) {
            const int64_t end =
                lstat(*path, &mark) == 0
                    ? mark.st_mtim.tv_sec * SECOND_MS + mark.st_mtim.tv_nsec / NANOSECONDS_PER_MS
                    : 0;
            last = end <= latest_boot ? later(last, end) : last;
        }
        globfree(&found);
    }
    return last;
}
