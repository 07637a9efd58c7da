#include "tests/unit/worker/support.h"

#include <errno.h>
#include <glob.h>
#include <seccomp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void hide_landlock(void)
{
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);
    seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(landlock_create_ruleset), 0);
    if (seccomp_load(filter) != 0)
        abort();
    seccomp_release(filter);
}

int in_child(int (*trial)(void))
{
    int status = 0;
    fflush(NULL);
    const pid_t pid = fork();
    if (pid == 0) {
        setpgid(0, 0);
        _exit(trial());
    }
    waitpid(pid, &status, 0);
    while (waitpid(-pid, NULL, 0) > 0) /* a broker ends when its worker has */
        ;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

pid_t find_child(const char *name)
{
    return find_other_child(name, 0);
}

pid_t find_other_child(const char *name, pid_t known)
{
    char wanted[32];
    glob_t files;
    pid_t found = 0;
    snprintf(wanted, sizeof wanted, "(%s) ", name);
    glob("/proc/[0-9]*/stat", GLOB_NOSORT, NULL, &files);
    for (size_t i = 0; !found && i < files.gl_pathc; i++) {
        char line[512] = "";
        FILE *file = fopen(files.gl_pathv[i], "re");
        const char *at = file && fgets(line, sizeof line, file) ? strstr(line, wanted) : NULL;
        if (at && strtol(at + strlen(wanted) + 2, NULL, 10) == getpid() &&
            strtol(line, NULL, 10) != known)
            found = (pid_t)strtol(line, NULL, 10);
        if (file)
            fclose(file);
    }
    globfree(&files);
    return found;
}

void pause_ms(long ms)
{
    nanosleep(&(struct timespec){ms / 1000, ms % 1000 * 1000000}, NULL);
}
