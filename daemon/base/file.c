#include "base/file.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_problem(struct problem *problem, const char *action, const char *path)
{
    const int error = errno;
    char scratch[128];
    const bool no_room = error == ENOSPC || error == EDQUOT || error == EROFS || error == EFBIG;
    return problem_set(problem,
                       no_room           ? PROBLEM_DISK_FULL
                       : error == ENOENT ? PROBLEM_NOT_FOUND
                                         : PROBLEM_INTERNAL,
                       "cannot %s %s: %s", action, path,
                       strerror_r(error, scratch, sizeof scratch));
}

bool file_read(const char *path, size_t limit, struct buffer *out, struct problem *problem)
{
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return file_problem(problem, "read", path);
    const size_t start = out->size;
    bool ok = true;
    for (ssize_t count = 1; ok && count != 0;) {
        char piece[16384];
        count = read(fd, piece, sizeof piece);
        if (count < 0)
            ok = errno == EINTR || file_problem(problem, "read", path);
        else if (!buffer_append(out, piece, (size_t)count))
            ok = problem_no_memory(problem);
        else if (out->size - start > limit)
            ok =
                problem_set(problem, PROBLEM_TOO_LARGE, "%s is larger than %zu bytes", path, limit);
    }
    close(fd);
    return ok;
}

bool file_read_text(const char *path, size_t limit, const char *legacy, struct buffer *out,
                    struct problem *problem)
{
    struct buffer bytes = {0};
    const bool ok = file_read(path, limit, &bytes, problem) &&
                    text_decode(bytes.data, bytes.size, legacy, out, problem);
    buffer_free(&bytes);
    return ok;
}

bool file_write_all(int fd, const void *data, size_t size)
{
    for (const char *at = data; size > 0;) {
        const ssize_t count = write(fd, at, size);
        if (count < 0 && errno == EINTR)
            continue;
        if (count < 0)
            return false;
        at += count;
        size -= (size_t)count;
    }
    return true;
}

bool file_sync_parent(const char *path, struct problem *problem)
{
    char copy[PATH_MAX];
    text_copy(copy, sizeof copy, path);
    const char *directory = dirname(copy);
    const int fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool ok = (fd >= 0 && fsync(fd) == 0) || file_problem(problem, "sync", directory);
    if (fd >= 0)
        close(fd);
    return ok;
}

bool file_replace(const char *path, const void *data, size_t size, mode_t mode,
                  struct problem *problem)
{
    char temporary[PATH_MAX + 8];
    snprintf(temporary, sizeof temporary, "%s.XXXXXX", path);
    const int fd = mkostemp(temporary, O_CLOEXEC);
    if (fd < 0)
        return file_problem(problem, "write", path);
    const bool ok = fchmod(fd, mode) == 0 && file_write_all(fd, data, size) && fsync(fd) == 0 &&
                    rename(temporary, path) == 0;
    if (!ok) {
        file_problem(problem, "write", path);
        unlink(temporary);
    }
    close(fd);
    return ok && file_sync_parent(path, problem);
}

bool file_make_directory(const char *path, mode_t mode, struct problem *problem)
{
    char partial[PATH_MAX];
    text_copy(partial, sizeof partial, path);
    for (size_t end = 1; end <= strnlen(path, sizeof partial - 1); end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        partial[end] = '\0';
        if (access(partial, F_OK) != 0) {
            if (mkdir(partial, path[end] ? 0755 : mode) != 0 && errno != EEXIST)
                return file_problem(problem, "create", partial);
            if (!file_sync_parent(partial, problem))
                return false;
        }
        partial[end] = path[end];
    }
    return true;
}

const char *file_runtime_directory(void)
{
    const char *runtime = getenv("RUNTIME_DIRECTORY");
    return runtime ? runtime : "/dev/shm";
}
