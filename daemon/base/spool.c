#include "base/spool.h"

#include "base/file.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>

/* Most uploads are smaller, and so never touch the SD card. */
#define MOST_IN_MEMORY ((size_t)4 << 20)

static char spool_directory[PATH_MAX];

void spool_use_directory(const char *directory)
{
    text_copy(spool_directory, sizeof spool_directory, directory);
}

static int open_nameless_file(void)
{
    int fd = open(spool_directory, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (fd < 0 && (errno == EOPNOTSUPP || errno == EISDIR)) {
        char path[PATH_MAX + 16];
        snprintf(path, sizeof path, "%s/spool.XXXXXX", spool_directory);
        fd = mkostemp(path, O_CLOEXEC);
        if (fd >= 0)
            unlink(path);
    }
    return fd;
}

static bool move_to_disk(struct spool *spool, struct problem *problem)
{
    const int fd = open_nameless_file();
    bool ok = fd >= 0;
    for (off_t offset = 0; ok && (size_t)offset < spool->size;)
        ok = sendfile(fd, spool->fd, &offset, spool->size - (size_t)offset) > 0;
    if (!ok) {
        file_problem(problem, "keep a large file in", spool_directory);
        if (fd >= 0)
            close(fd);
        return false;
    }
    if (spool->fd >= 0)
        close(spool->fd);
    spool->fd = fd;
    spool->on_disk = true;
    return true;
}

bool spool_append(struct spool *spool, const void *data, size_t size, struct problem *problem)
{
    if (size == 0)
        return true;
    if (!spool->on_disk && spool_directory[0] && spool->size + size > MOST_IN_MEMORY &&
        !move_to_disk(spool, problem))
        return false;
    if (spool->fd < 0)
        spool->fd = memfd_create("spool", MFD_CLOEXEC);
    if (spool->fd < 0 || lseek(spool->fd, (off_t)spool->size, SEEK_SET) < 0 ||
        !file_write_all(spool->fd, data, size))
        return spool->on_disk ? file_problem(problem, "keep a large file in", spool_directory)
                              : problem_no_memory(problem);
    spool->size += size;
    return true;
}

bool spool_read_at(const struct spool *spool, size_t offset, void *data, size_t size,
                   struct problem *problem)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count =
            pread(spool->fd, (char *)data + done, size - done, (off_t)(offset + done));
        if (count <= 0)
            return file_problem(problem, "read", "a spooled file");
        done += (size_t)count;
    }
    return true;
}

bool spool_read(const struct spool *spool, struct buffer *out, struct problem *problem)
{
    if (!buffer_reserve(out, spool->size))
        return problem_no_memory(problem);
    const bool ok = spool_read_at(spool, 0, out->data + out->size, spool->size, problem);
    out->size += ok ? spool->size : 0;
    out->data[out->size] = 0;
    return ok;
}

void spool_close(struct spool *spool)
{
    if (spool->fd >= 0)
        close(spool->fd);
    *spool = SPOOL_EMPTY;
}
