#include "store/stand_in.h"

#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/sendfile.h>
#include <unistd.h>

#define COPY_STEP_BYTES (1 << 20)

/* Fails with errno set. */
static bool copy_file(const struct store *from, const struct store *to, const char *name)
{
    const int in = openat(from->directory_fd, name, O_RDONLY | O_CLOEXEC);
    if (in < 0)
        return false;
    const int out = openat(to->directory_fd, name, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    ssize_t sent = out < 0 ? -1 : 1;
    while (sent > 0)
        sent = sendfile(out, in, NULL, COPY_STEP_BYTES);
    const int error = errno;
    close(in);
    if (out >= 0)
        close(out);
    errno = error;
    return sent == 0;
}

static void remove_directory(const char *path)
{
    DIR *directory = opendir(path);
    if (!directory)
        return;
    for (const struct dirent *entry; (entry = readdir(directory));)
        unlinkat(dirfd(directory), entry->d_name, 0);
    closedir(directory);
    rmdir(path);
}

bool stand_in_open(struct store *store, database_opener *open_database, struct problem *problem)
{
    struct store copy = {.stands_in = true};
    snprintf(copy.directory, sizeof copy.directory, "%s/epaperd-stand-in-XXXXXX",
             file_runtime_directory());
    if (!mkdtemp(copy.directory))
        return file_problem(problem, "create", copy.directory);

    copy.directory_fd = open(copy.directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool copied = copy.directory_fd >= 0 &&
                        (copy_file(store, &copy, DATABASE_NAME) || errno == ENOENT) &&
                        (copy_file(store, &copy, DATABASE_NAME "-journal") || errno == ENOENT);
    const bool ok = (copied || file_problem(problem, "copy the database to", copy.directory)) &&
                    open_database(&copy, problem) &&
                    database_script(&copy, "PRAGMA query_only = ON", problem);
    /* The connection keeps the copy alive, so nothing is left behind however the daemon ends. */
    remove_directory(copy.directory);
    if (copy.directory_fd >= 0)
        close(copy.directory_fd);
    if (!ok) {
        database_disconnect(&copy);
        return false;
    }
    store->db = copy.db;
    store->version = copy.version;
    store->damaged = false;
    store->stands_in = store->distrusted = true;
    return true;
}
