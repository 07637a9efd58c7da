#include "store/owner.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

void owner_announce(struct store *store)
{
    if (store->owner_fd >= 0)
        return;
    /* A record lock is the kind that tells others who holds it. */
    store->owner_fd = openat(store->directory_fd, OWNER_NAME, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->owner_fd >= 0)
        fcntl(store->owner_fd, F_SETLK, &(struct flock){.l_type = F_WRLCK});
}

bool owner_claim(struct store *store, struct problem *problem)
{
    /* Locking the directory itself works on a read-only disk too. */
    store->directory_fd = open(store->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (store->directory_fd < 0)
        return file_problem(problem, "open the state directory", store->directory);
    /* A child of a killed daemon may hold the descriptor for a moment, until it starts its program.
     */
    for (int tries = 0; flock(store->directory_fd, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK)
            return file_problem(problem, "lock", store->directory);
        if (tries == 20 || owner_find(store->directory) != 0)
            return problem_set(
                problem, PROBLEM_CONFLICT,
                "the state directory %s is in use by another epaperd; stop that one, "
                "or give this one a state_dir of its own",
                store->directory);
        usleep(25000);
    }
    owner_announce(store);
    return true;
}

void owner_release(struct store *store)
{
    if (store->owner_fd >= 0)
        close(store->owner_fd);
    if (store->directory_fd >= 0)
        close(store->directory_fd);
    store->owner_fd = store->directory_fd = -1;
}

pid_t owner_find(const char *directory)
{
    char path[STORE_PATH_SIZE];
    database_path(path, directory, OWNER_NAME);
    struct flock lock = {.l_type = F_WRLCK};
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    const bool held = fcntl(fd, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(fd);
    return !held ? 0 : lock.l_pid > 0 ? lock.l_pid : -1;
}
