/* Each trial enters the sandbox in a child, and tries what it must and must not be able to do. */
#include "base/file.h"
#include "base/module.h"
#include "render/worker/sandbox.h"
#include "tests/unit/unit.h"
#include "tests/unit/worker/support.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#define EXPECT(condition) expect(condition, #condition)
#define REFUSED(call) expect((call) < 0 && (errno == EACCES || errno == ENOSYS), "refused: " #call)

static bool without_landlock;
static char folder[64], token[PATH_MAX], link_to_token[PATH_MAX], beside_modules[PATH_MAX + 32];
static int parents_descriptor, failures;

static void expect(bool held, const char *what)
{
    if (!held)
        fprintf(stderr, "\nin the sandbox, not true: %s (%s)\n", what, strerror(errno));
    failures += !held;
}

static void enter(void)
{
    close(parents_descriptor);
    if (without_landlock)
        hide_landlock();
    EXPECT(sandbox_enter(1 << 20) == NULL);
}

static int read_secrets(void)
{
    char path[PATH_MAX + 64];
    enter();
    REFUSED(open(token, O_RDONLY));
    REFUSED(open(link_to_token, O_RDONLY));
    REFUSED(open(beside_modules, O_RDONLY));
    REFUSED(open(folder, O_RDONLY | O_DIRECTORY));
    REFUSED(open("/etc", O_RDONLY | O_DIRECTORY));
    REFUSED(open("/usr/local", O_RDONLY | O_DIRECTORY));
    snprintf(path, sizeof path, "/usr/share/fonts/../../..%s", token);
    REFUSED(open(path, O_RDONLY));
    const int fonts = open("/usr/share/fonts", O_RDONLY | O_DIRECTORY);
    EXPECT(fonts >= 0);
    REFUSED(openat(fonts, path + strlen("/usr/share/fonts/"), O_RDONLY));
    snprintf(path, sizeof path, "/proc/self/root%s", token);
    REFUSED(open(path, O_RDONLY));
    snprintf(path, sizeof path, "/proc/%d/fd/%d", (int)getppid(), parents_descriptor);
    REFUSED(open(path, O_RDONLY));
    snprintf(path, sizeof path, "/proc/%d/mem", (int)getppid());
    REFUSED(open(path, O_RDONLY));
    snprintf(path, sizeof path, "/proc/%d/environ", (int)getppid());
    REFUSED(open(path, O_RDONLY));
    return failures;
}

static int change_files(void)
{
    char fresh[PATH_MAX];
    snprintf(fresh, sizeof fresh, "%s/fresh", folder);
    enter();
    REFUSED(open(token, O_WRONLY));
    REFUSED(open(token, O_RDONLY | O_TRUNC));
    REFUSED(open(fresh, O_RDONLY | O_CREAT, 0600));
    REFUSED(open(folder, O_RDWR | O_TMPFILE, 0600));
    REFUSED(truncate(token, 0));
    REFUSED(chmod(token, 0666));
    REFUSED(link(token, fresh));
    REFUSED(rename(token, fresh));
    REFUSED(mkdir(fresh, 0700));
    REFUSED(unlink(token));
    return failures;
}

static int reach_out(void)
{
    char byte = 0, program[] = "/bin/false", *const words[] = {program, NULL};
    const struct iovec one = {&byte, 1};
    int pair[2];
    enter();
    REFUSED(socket(AF_INET, SOCK_STREAM, 0));
    REFUSED(socket(AF_UNIX, SOCK_DGRAM, 0));
    REFUSED(socketpair(AF_UNIX, SOCK_DGRAM, 0, pair));
    REFUSED(syscall(SYS_io_uring_setup, 1, NULL));
    REFUSED(execve(program, words, words + 1));
    const pid_t pid = fork();
    if (pid == 0)
        _exit(0);
    REFUSED(pid);
    REFUSED(kill(getppid(), 0));
    REFUSED(tgkill(getppid(), getppid(), 0));
    REFUSED(fcntl(STDERR_FILENO, F_SETOWN, getppid()));
    REFUSED(ptrace(PTRACE_SEIZE, getppid(), NULL, NULL));
    REFUSED(process_vm_readv(getppid(), &one, 1, &one, 1, 0));
    REFUSED(setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}));
    REFUSED(prctl(PR_SET_PDEATHSIG, 0));
    return failures;
}

static void *open_zone(void *opened)
{
    *(bool *)opened = open("/usr/share/zoneinfo/Europe/Berlin", O_RDONLY) >= 0;
    return NULL;
}

static int do_its_job(void)
{
    char path[64], byte = 0;
    pthread_t thread;
    bool opened = false;
    enter();
    EXPECT(dlopen("libgif.so.7", RTLD_NOW) != NULL);
    EXPECT((intptr_t)iconv_open("UTF-8", "KOI8-R") != -1);
    EXPECT(setlocale(LC_ALL, "C.UTF-8") != NULL);
    EXPECT(opendir("/usr/share/fonts") != NULL);
    EXPECT(open("/etc/fonts/fonts.conf", O_RDONLY) >= 0);
    EXPECT(open("/usr/share/fonts/no-such-font", O_RDONLY) < 0 && errno == ENOENT);
    EXPECT(pthread_create(&thread, NULL, open_zone, &opened) == 0 &&
           pthread_join(thread, NULL) == 0 && opened);
    const int memory = memfd_create("font", 0);
    EXPECT(write(memory, "F", 1) == 1);
    snprintf(path, sizeof path, "/proc/self/fd/%d", memory);
    EXPECT(read(open(path, O_RDONLY), &byte, 1) == 1 && byte == 'F');
    EXPECT(ftruncate(memory, 2 << 20) < 0 && errno == EFBIG);
    return failures;
}

static void try_both_ways(int (*trial)(void))
{
    struct problem problem;
    snprintf(folder, sizeof folder, "/tmp/epaperd-sandbox.XXXXXX");
    REQUIRE(mkdtemp(folder));
    snprintf(token, sizeof token, "%s/token", folder);
    snprintf(link_to_token, sizeof link_to_token, "%s/link", folder);
    snprintf(beside_modules, sizeof beside_modules, "%s/token.%d", module_directory(), getpid());
    REQUIRE(file_replace(token, "secret", 6, 0600, &problem));
    REQUIRE(file_replace(beside_modules, "secret", 6, 0600, &problem));
    REQUIRE(symlink(token, link_to_token) == 0);
    parents_descriptor = memfd_create("upload", 0);

    without_landlock = false;
    CHECK_INT(in_child(trial), 0);
    without_landlock = true;
    CHECK_INT(in_child(trial), 0);

    struct stat status;
    CU_ASSERT(stat(token, &status) == 0 && status.st_size == 6);
    close(parents_descriptor);
    unlink(beside_modules);
    unlink(link_to_token);
    unlink(token);
    CHECK_INT(rmdir(folder), 0);
}

TEST(sandbox_hides_the_token_and_the_daemon)
{
    try_both_ways(read_secrets);
}

TEST(sandbox_changes_no_file)
{
    try_both_ways(change_files);
}

TEST(sandbox_has_no_sockets_programs_or_signals)
{
    try_both_ways(reach_out);
}

TEST(sandbox_leaves_what_rendering_needs)
{
    try_both_ways(do_its_job);
}
