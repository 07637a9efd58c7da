#include "render/worker/broker.h"

#include "base/message.h"
#include "base/text.h"
#include "render/worker/readable.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <sched.h>
#include <seccomp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

#define OWN_DESCRIPTORS "/proc/self/fd/"

struct broker {
    const struct buffer *readable;
    pid_t worker;
    int memory;   /* the worker's, which it opened itself: no right to trace it is needed */
    int listener; /* where the kernel announces its calls */
};

/* Errors are negative errno values in this file, as the kernel wants them. */
static int or_error(int result)
{
    return result < 0 ? -errno : result;
}

static int find_workers_descriptor(const struct broker *broker, int fd)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", (int)broker->worker, fd);
    return or_error(open(path, O_PATH));
}

/* Resolves the path to a descriptor that cannot be read, so that nothing is opened unchecked. */
static int find(const struct broker *broker, int folder, const char *path, int flags)
{
    const int how = O_PATH | (flags & (O_NOFOLLOW | O_DIRECTORY));
    if (path[0] == '/' || folder == AT_FDCWD)
        return or_error(open(path, how));
    const int base = find_workers_descriptor(broker, folder);
    if (base < 0)
        return base;
    const int found = or_error(openat(base, path, how));
    close(base);
    return found;
}

static int open_for_worker(const struct broker *broker, int folder, const char *path, int flags)
{
    /* Font libraries take only paths, so a font in a memfd is opened by its number. */
    int64_t number;
    const bool held = strncmp(path, OWN_DESCRIPTORS, strlen(OWN_DESCRIPTORS)) == 0 &&
                      text_to_integer(path + strlen(OWN_DESCRIPTORS), 0, INT_MAX, &number);
    const int found =
        held ? find_workers_descriptor(broker, (int)number) : find(broker, folder, path, flags);
    if (found < 0)
        return found;
    char link[64], real[PATH_MAX] = "";
    snprintf(link, sizeof link, OWN_DESCRIPTORS "%d", found);
    const bool allowed = readlink(link, real, sizeof real - 1) > 0 &&
                         (readable_covers(broker->readable, real) ||
                          (held && strncmp(real, "/memfd:", strlen("/memfd:")) == 0));
    const int fd = allowed ? or_error(open(link, O_RDONLY | (flags & O_NONBLOCK))) : -EACCES;
    close(found);
    return fd;
}

static void answer(const struct broker *broker, const struct seccomp_notif *call)
{
    const bool relative = call->data.nr == SYS_openat;
    const __u64 *arguments = call->data.args + relative;
    const int folder = relative ? (int)call->data.args[0] : AT_FDCWD, flags = (int)arguments[1];
    /* The path is copied once, so the worker cannot change it after the check. */
    char path[PATH_MAX];
    const ssize_t size = pread(broker->memory, path, sizeof path, (off_t)(uintptr_t)arguments[0]);
    int result = size > 0 && memchr(path, '\0', (size_t)size)
                     ? open_for_worker(broker, folder, path, flags)
                     : -EFAULT;
    if (result >= 0) {
        const int fd = result;
        struct seccomp_notif_addfd gift = {
            .id = call->id, .srcfd = (__u32)fd, .newfd_flags = (__u32)(flags & O_CLOEXEC)};
        result = or_error(ioctl(broker->listener, SECCOMP_IOCTL_NOTIF_ADDFD, &gift));
        close(fd);
    }
    struct seccomp_notif_resp response = {
        .id = call->id, .val = result < 0 ? 0 : result, .error = result < 0 ? result : 0};
    ioctl(broker->listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
}

static _Noreturn void serve(struct broker *broker, int socket)
{
    struct message message;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_NAME, "epaper-broker");
    /* The daemon learns of the worker's death when its socket closes. */
    if (socket != MESSAGE_WORKER_FD && broker->memory != MESSAGE_WORKER_FD)
        close(MESSAGE_WORKER_FD);
    if (message_receive(socket, NULL, MESSAGE_NO_DEADLINE, &message) != MESSAGE_DONE)
        _exit(EXIT_SUCCESS);
    broker->listener = message.fd;
    for (;;) {
        struct pollfd watch = {.fd = broker->listener, .events = POLLIN};
        struct seccomp_notif call = {0};
        if (poll(&watch, 1, -1) > 0 && !(watch.revents & POLLIN))
            _exit(EXIT_SUCCESS);
        if (ioctl(broker->listener, SECCOMP_IOCTL_NOTIF_RECV, &call) == 0)
            answer(broker, &call);
    }
}

/* The filter cannot be taken back, so this must be known first. It came with Linux 5.9. */
static bool kernel_passes_descriptors(void)
{
    struct utsname system;
    return uname(&system) == 0 && strverscmp(system.release, "5.9") >= 0;
}

static bool divert_opens(int socket)
{
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);
    if (!filter)
        return false;
    const bool ok = seccomp_rule_add(filter, SCMP_ACT_NOTIFY, SCMP_SYS(open), 0) == 0 &&
                    seccomp_rule_add(filter, SCMP_ACT_NOTIFY, SCMP_SYS(openat), 0) == 0 &&
                    seccomp_load(filter) == 0;
    if (ok) {
        /* Freeing it closes the listener here: holding it, the worker could answer itself. */
        struct message message = {.head = json_object(), .fd = seccomp_notify_fd(filter)};
        message_send(socket, &message, MESSAGE_NO_DEADLINE);
        message_free(&message);
    }
    seccomp_release(filter);
    return ok;
}

bool broker_start(const struct buffer *readable)
{
    int sockets[2];
    if (!kernel_passes_descriptors() || socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) != 0)
        return false;
    struct broker broker = {
        .readable = readable, .worker = getpid(), .memory = open("/proc/self/mem", O_RDONLY)};
    /* A sibling, not a child, so that the daemon can reap it after killing the worker. */
    const long pid =
        broker.memory < 0 ? -1 : syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0);
    if (pid == 0) {
        close(sockets[0]);
        serve(&broker, sockets[1]);
    }
    if (broker.memory >= 0)
        close(broker.memory);
    close(sockets[1]);
    const bool ok = pid > 0 && divert_opens(sockets[0]);
    close(sockets[0]);
    return ok;
}
