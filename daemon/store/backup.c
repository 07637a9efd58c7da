#include "store/backup.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/text.h"
#include "store/owner.h"
#include "store/schema.h"
#include "store/store.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The daemon first lets a refresh finish. */
#define TAKE_UP_MS (3 * MINUTE_MS)

static bool open_checked(struct store *source, const char *path, int flags, struct problem *problem)
{
    *source = (struct store){.directory_fd = -1};
    text_copy(source->directory, sizeof source->directory, path);
    if (access(path, R_OK) != 0)
        return file_problem(problem, "read", path);
    return (database_connect(source, path, flags, problem) &&
            schema_check_version(source, problem) &&
            schema_check_integrity(source, true, problem)) ||
           problem_prefix(problem, "%s", path);
}

/* Gives a file the owner of the state directory, when root made it. */
static void hand_over(int directory_fd, const char *name)
{
    struct stat owner;
    if (geteuid() == 0 && fstat(directory_fd, &owner) == 0 &&
        fchownat(directory_fd, name, owner.st_uid, owner.st_gid, AT_SYMLINK_NOFOLLOW) != 0)
        perror(name);
}

/* A checked, compact copy that appears whole or not at all; `owner_fd` may name its owner. */
static bool copy_database(const char *from, int flags, const char *to, int owner_fd,
                          struct problem *problem)
{
    char temporary[STORE_PATH_SIZE + 8];
    snprintf(temporary, sizeof temporary, "%s.XXXXXX", to);
    const int fd = mkostemp(temporary, O_CLOEXEC);
    if (fd < 0)
        return file_problem(problem, "write", to);
    struct store source;
    struct stat owner;
    bool ok = open_checked(&source, from, flags, problem);
    text_copy(source.directory, sizeof source.directory, to);
    ok = ok && database_run(&source, "VACUUM INTO ?", VALUES(TEXT(temporary)), problem);
    database_disconnect(&source);
    const bool give_away = owner_fd >= 0 && geteuid() == 0 && fstat(owner_fd, &owner) == 0;
    if (ok && ((give_away && fchown(fd, owner.st_uid, owner.st_gid) != 0) || fsync(fd) != 0 ||
               rename(temporary, to) != 0))
        ok = file_problem(problem, "write", to);
    close(fd);
    unlink(temporary);
    return ok && file_sync_parent(to, problem);
}

bool store_backup(const char *state_dir, const char *file, struct problem *problem)
{
    char path[STORE_PATH_SIZE];
    database_path(path, state_dir, DATABASE_NAME);
    struct stat live, target;
    if (stat(file, &target) == 0 &&
        (!S_ISREG(target.st_mode) ||
         (stat(path, &live) == 0 && live.st_dev == target.st_dev && live.st_ino == target.st_ino)))
        return problem_set(problem, PROBLEM_CONFLICT,
                           "%s is the database itself, or not a plain file; name another", file);
    /* Writable, so that SQLite can roll back what a crash left half done. */
    return copy_database(path, SQLITE_OPEN_READWRITE, file, -1, problem);
}

static bool restore_directly(const char *state_dir, int directory_fd, struct problem *problem)
{
    static const char *const created[] = {DATABASE_NAME, DATABASE_NAME "-journal", OWNER_NAME};
    struct store *store = store_open(state_dir, problem);
    store_close(store);
    for (size_t i = 0; i < COUNT_OF(created); i++)
        if (faccessat(directory_fd, created[i], F_OK, 0) == 0)
            hand_over(directory_fd, created[i]);
    return store != NULL;
}

/* The daemon looks for a waiting backup whenever it reloads. */
static bool restore_through(pid_t daemon, int directory_fd, struct problem *problem)
{
    if (daemon < 0 || kill(daemon, SIGHUP) != 0)
        return problem_set(problem, PROBLEM_FORBIDDEN,
                           "the running epaperd cannot be signalled; stop it, or run this as root");
    for (const int64_t end = clock_boot_ms() + TAKE_UP_MS; clock_boot_ms() < end; usleep(50000))
        if (faccessat(directory_fd, RESTORE_NAME, F_OK, 0) != 0)
            return true;
    return problem_set(
        problem, PROBLEM_TIMEOUT,
        "the running epaperd did not take the backup; see its log, or stop it first");
}

bool store_restore(const char *state_dir, const char *file, struct problem *problem)
{
    if (!file_make_directory(state_dir, 0750, problem))
        return false;
    const int directory_fd = open(state_dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory_fd < 0)
        return file_problem(problem, "open", state_dir);
    char path[STORE_PATH_SIZE];
    database_path(path, state_dir, RESTORE_NAME);
    unlinkat(directory_fd, RESTORE_FAILED_NAME, 0);
    /* Left by a migration that was cut off, it would be played back into the new copy. */
    unlinkat(directory_fd, RESTORE_NAME "-journal", 0);

    bool ok = copy_database(file, SQLITE_OPEN_READONLY, path, directory_fd, problem);
    const pid_t daemon = owner_find(state_dir);
    ok = ok && (daemon ? restore_through(daemon, directory_fd, problem)
                       : restore_directly(state_dir, directory_fd, problem));
    unlinkat(directory_fd, RESTORE_NAME, 0);
    if (unlinkat(directory_fd, RESTORE_FAILED_NAME, 0) == 0)
        ok = problem_set(problem, PROBLEM_INTERNAL,
                         "the backup was not restored and nothing changed; the log says why");
    close(directory_fd);
    return ok;
}

bool store_inspect(const char *state_dir, bool *in_use, struct problem *problem)
{
    char path[STORE_PATH_SIZE];
    database_path(path, state_dir, DATABASE_NAME);
    *in_use = owner_find(state_dir) != 0;
    if (access(path, F_OK) != 0)
        return file_problem(problem, "read", path) || problem->status == PROBLEM_NOT_FOUND;
    struct store source;
    const bool ok = open_checked(&source, path, SQLITE_OPEN_READWRITE, problem);
    database_disconnect(&source);
    return ok;
}
