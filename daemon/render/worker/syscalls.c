#include "render/worker/syscalls.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <seccomp.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

/* O_TMPFILE needs a writable mode, and O_TRUNC empties a file even with O_RDONLY. */
#define WRITING_FLAGS (O_ACCMODE | O_CREAT | O_TRUNC)

/* The names of x86-64, arm64 and 32-bit ARM together; each processor has only some. */
static const char always_allowed[] =
    /* descriptors already open */
    "read readv pread64 write writev pwrite64 lseek _llseek close dup dup2 dup3 recvmsg sendmsg "
    "poll ppoll ppoll_time64 getdents64 fadvise64 arm_fadvise64_64 ftruncate ftruncate64 "
    "memfd_create eventfd2 pipe2 "
    /* what files are called and how large they are */
    "stat stat64 lstat lstat64 fstat fstat64 newfstatat fstatat64 statx statfs statfs64 fstatfs "
    "fstatfs64 access faccessat faccessat2 readlink readlinkat getcwd "
    /* memory */
    "brk mmap mmap2 mremap munmap mprotect madvise mincore membarrier cacheflush "
    /* threads and their own signals */
    "futex futex_time64 set_robust_list set_tid_address set_tls rseq sched_yield sched_getaffinity "
    "sched_getattr sched_getparam sched_getscheduler sched_get_priority_min "
    "sched_get_priority_max getcpu rt_sigaction rt_sigprocmask rt_sigreturn sigreturn sigaltstack "
    "restart_syscall exit exit_group "
    /* time */
    "clock_gettime clock_gettime64 clock_getres clock_getres_time64 gettimeofday time nanosleep "
    "clock_nanosleep clock_nanosleep_time64 setitimer getitimer times "
    /* facts about itself and the machine */
    "getpid getppid gettid getuid getuid32 geteuid geteuid32 getgid getgid32 getegid getegid32 "
    "getresuid getresuid32 getresgid getresgid32 getrlimit ugetrlimit getrusage getpriority "
    "getrandom uname sysinfo";

/* Allowed when (argument & mask) == value. */
struct condition {
    const char *name;
    unsigned argument;
    uint32_t mask, value;
};

static bool allow(scmp_filter_ctx filter, const char *name, unsigned count,
                  const struct scmp_arg_cmp *comparisons)
{
    const int number = seccomp_syscall_resolve_name(name);
    if (number == __NR_SCMP_ERROR)
        return true;
    const int result = seccomp_rule_add_array(filter, SCMP_ACT_ALLOW, number, count, comparisons);
    return result == 0 || number < 0;
}

static bool allow_always(scmp_filter_ctx filter)
{
    char names[sizeof always_allowed], *rest;
    memcpy(names, always_allowed, sizeof names);
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        if (!allow(filter, name, 0, NULL))
            return false;
    return true;
}

static bool allow_if(scmp_filter_ctx filter, struct condition condition)
{
    return allow(
        filter, condition.name, 1,
        &SCMP_CMP(condition.argument, SCMP_CMP_MASKED_EQ, condition.mask, condition.value));
}

static bool allow_some(scmp_filter_ctx filter)
{
    /* Not F_SETOWN, F_SETLEASE or F_NOTIFY, which send signals; nor locks, which hold others up. */
    static const uint32_t controls[] = {F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD,     F_SETFD,
                                        F_GETFL, F_SETFL,         F_ADD_SEALS, F_GET_SEALS};
    /* clone3 hides its flags in memory; refused, it makes glibc use clone. */
    const struct condition conditions[] = {
        {"open", 1, WRITING_FLAGS, 0},
        {"openat", 2, WRITING_FLAGS, 0},
        {"clone", 0, CLONE_THREAD, CLONE_THREAD},
        {"tgkill", 0, UINT32_MAX, (uint32_t)getpid()},
        {"prctl", 0, UINT32_MAX, PR_SET_NAME},
        {"prctl", 0, UINT32_MAX, PR_GET_NAME},
    };
    bool ok = allow(filter, "prlimit64", 1, &SCMP_A2(SCMP_CMP_EQ, 0, 0)); /* reading only */
    for (size_t i = 0; ok && i < COUNT_OF(conditions); i++)
        ok = allow_if(filter, conditions[i]);
    for (size_t i = 0; ok && i < COUNT_OF(controls); i++)
        ok = allow_if(filter, (struct condition){"fcntl", 1, UINT32_MAX, controls[i]}) &&
             allow_if(filter, (struct condition){"fcntl64", 1, UINT32_MAX, controls[i]});
    return ok;
}

bool syscalls_restrict(void)
{
    /* An error, not a kill: libraries try things that they can do without, such as a cache. */
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(ENOSYS));
    if (!filter)
        return false;
    const bool ok = allow_always(filter) && allow_some(filter) && seccomp_load(filter) == 0;
    seccomp_release(filter);
    return ok;
}
