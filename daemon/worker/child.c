#include "worker/child.h"

#include "base/file.h"
#include "base/log.h"
#include "base/message.h"
#include "base/sanitizer.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_LOGGED_BYTES (SANITIZED ? 16384 : 2048)
#define PROGRAM_PATH_SIZE (PATH_MAX + 32)

static void find_program(char path[PROGRAM_PATH_SIZE])
{
    char daemon[PATH_MAX] = "";
    if (readlink("/proc/self/exe", daemon, sizeof daemon - 1) < 0)
        text_copy(daemon, sizeof daemon, "/usr/bin/epaperd");
    const char *folder = dirname(daemon);
    snprintf(path, PROGRAM_PATH_SIZE, "%s/../bin/epaper-render", folder);
    const bool in_bin = access(path, X_OK) == 0;
    snprintf(path, PROGRAM_PATH_SIZE, "%s/epaper-render", folder);
    if (in_bin && access(path, X_OK) != 0)
        snprintf(path, PROGRAM_PATH_SIZE, "%s/../bin/epaper-render", folder);
}

/* The daemon's environment may hold secrets, so the child gets none of it. Returns an errno. */
static int spawn(struct child *child, char *program, int socket)
{
    char flag[] = "--worker", locale[] = "LANG=C.UTF-8", home[] = "HOME=/nonexistent";
    char *const words[] = {program, flag, NULL}, *const environment[] = {locale, home, NULL};
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    /* In a group of its own, Ctrl-C reaches only the daemon, and one kill ends its broker too. */
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_init(&files);
    const bool prepared =
        posix_spawn_file_actions_adddup2(&files, child->output, STDERR_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&files, socket, MESSAGE_WORKER_FD) == 0 &&
        posix_spawn_file_actions_addclosefrom_np(&files, MESSAGE_WORKER_FD + 1) == 0 &&
        posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0) == 0 &&
        posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_addchdir_np(&files, "/") == 0;
    const int error =
        prepared ? posix_spawn(&child->pid, program, &files, &attributes, words, environment)
                 : ENOMEM;
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static void close_if_open(int fd)
{
    if (fd >= 0)
        close(fd);
}

bool child_start(struct child *child, struct problem *problem)
{
    char program[PROGRAM_PATH_SIZE];
    int sockets[2] = {-1, -1};
    find_program(program);
    child->output = memfd_create("worker-output", MFD_CLOEXEC);
    const bool connected = child->output >= 0 && fcntl(child->output, F_SETFL, O_APPEND) == 0 &&
                           socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0;
    const int error = connected ? spawn(child, program, sockets[1]) : errno;
    close_if_open(sockets[1]);
    child->socket = sockets[0];
    if (error == 0)
        return true;
    close_if_open(child->socket);
    close_if_open(child->output);
    errno = error;
    file_problem(problem, "start", program);
    problem->status = PROBLEM_UNAVAILABLE;
    problem->retry_after = 5;
    return false;
}

void child_kill(const struct child *child)
{
    kill(-child->pid, SIGKILL);
}

void child_demote(const struct child *child)
{
    setpriority(PRIO_PGRP, (id_t)child->pid, PRIO_MAX);
}

int child_end(struct child *child)
{
    int status = 0;
    child_kill(child);
    for (pid_t ended = 0; ended >= 0 || errno == EINTR;) {
        int any_status;
        ended = waitpid(-child->pid, &any_status, 0);
        if (ended == child->pid)
            status = any_status;
    }
    child_log_output(child, true);
    close(child->socket);
    close(child->output);
    return status;
}

bool child_is_waiting(const struct child *child)
{
    return poll(&(struct pollfd){.fd = child->socket, .events = POLLIN}, 1, 0) == 0;
}

int64_t child_resident_bytes(const struct child *child)
{
    char path[64];
    struct buffer text = {0};
    struct problem ignored;
    snprintf(path, sizeof path, "/proc/%d/statm", (int)child->pid);
    file_read(path, 256, &text, &ignored);
    const char *second = strchr(buffer_text(&text), ' ');
    const int64_t pages = second ? strtoll(second, NULL, 10) : 0;
    buffer_free(&text);
    return pages * sysconf(_SC_PAGESIZE);
}

void child_log_output(const struct child *child, bool alarming)
{
    char text[MOST_LOGGED_BYTES], *rest;
    const ssize_t size = pread(child->output, text, sizeof text - 1, 0);
    if (size <= 0 || ftruncate(child->output, 0) != 0)
        return;
    text[size] = '\0';
    text_make_valid(text);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        log_write(alarming || SANITIZED ? LEVEL_WARNING : LEVEL_DEBUG, "renderer: %s", line);
}
