#include "render/worker/sandbox.h"

#include "render/worker/broker.h"
#include "render/worker/readable.h"
#include "render/worker/syscalls.h"

#include <fcntl.h>
#include <linux/landlock.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Every right of Landlock's first version. What later ones add, the system call filter denies. */
#define ALL_FILE_RIGHTS ((LANDLOCK_ACCESS_FS_MAKE_SYM << 1) - 1)
#define MOST_DESCRIPTORS 1024

static void lower_limit(__rlimit_resource_t resource, rlim_t value)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && value < limit.rlim_max)
        setrlimit(resource, &(struct rlimit){value, value});
}

static void allow_reading(int ruleset, const char *path)
{
    struct stat status;
    struct landlock_path_beneath_attr rule = {.allowed_access = LANDLOCK_ACCESS_FS_READ_FILE,
                                              .parent_fd = open(path, O_PATH | O_CLOEXEC)};
    if (rule.parent_fd < 0)
        return;
    if (fstat(rule.parent_fd, &status) == 0 && S_ISDIR(status.st_mode))
        rule.allowed_access |= LANDLOCK_ACCESS_FS_READ_DIR;
    syscall(SYS_landlock_add_rule, ruleset, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
    close(rule.parent_fd);
}

static bool enter_landlock(const struct buffer *readable)
{
    const struct landlock_ruleset_attr handled = {.handled_access_fs = ALL_FILE_RIGHTS};
    const int ruleset = (int)syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0);
    if (ruleset < 0)
        return false;
    for (const char *path = NULL; (path = readable_next(readable, path));)
        allow_reading(ruleset, path);
    const bool ok = syscall(SYS_landlock_restrict_self, ruleset, 0) == 0;
    close(ruleset);
    return ok;
}

const char *sandbox_enter(int64_t file_bytes)
{
    lower_limit(RLIMIT_CORE, 0);
    lower_limit(RLIMIT_NOFILE, MOST_DESCRIPTORS);
    lower_limit(RLIMIT_FSIZE, (rlim_t)file_bytes);
    signal(SIGXFSZ, SIG_IGN);
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);

    struct buffer readable = {0};
    readable_list(&readable);
    const bool files_confined = enter_landlock(&readable) || broker_start(&readable);
    buffer_free(&readable);
    if (!syscalls_restrict())
        return "seccomp is not available, so its system calls are not restricted";
    return files_confined ? NULL
                          : "neither Landlock nor seccomp notification is available, so it can "
                            "read the files that the daemon can";
}
