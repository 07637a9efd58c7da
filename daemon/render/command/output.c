#include "render/command/output.h"

#include "base/file.h"
#include "base/text.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool write_and_close(int fd, const struct output *output, struct problem *problem)
{
    const bool ok = (fd >= 0 && file_write_all(fd, output->data, output->size)) ||
                    file_problem(problem, "write", output->path);
    return fd >= 0 && (close(fd) == 0 || file_problem(problem, "write", output->path)) && ok;
}

/* Leaves `temporary` empty for what cannot be replaced, such as a pipe or a device. */
static bool prepare(struct output *output, struct problem *problem)
{
    struct stat status;
    if (strcmp(output->path, "-") == 0)
        return !isatty(STDOUT_FILENO) ||
               problem_set(problem, PROBLEM_MALFORMED,
                           "standard output is a terminal; redirect it, or name a file");
    const bool exists = stat(output->path, &status) == 0;
    if (exists && (!S_ISREG(status.st_mode) || strcmp(output->path, "/dev/stdout") == 0))
        return true;
    if (!exists)
        text_copy(output->target, sizeof output->target, output->path);
    else if (!realpath(output->path, output->target))
        return true;

    snprintf(output->temporary, sizeof output->temporary, "%s.XXXXXX", output->target);
    const int fd = mkostemp(output->temporary, O_CLOEXEC);
    if (fd < 0) {
        /* The file may be ours to write though its folder is not. */
        output->temporary[0] = '\0';
        return exists || file_problem(problem, "write", output->path);
    }
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(fd, exists ? status.st_mode & 0777 : 0666 & ~mask);
    return write_and_close(fd, output, problem);
}

static bool write_in_place(const struct output *output, struct problem *problem)
{
    const int fd = strcmp(output->path, "-") == 0
                       ? dup(STDOUT_FILENO)
                       : open(output->path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    return write_and_close(fd, output, problem);
}

bool outputs_write(struct output *outputs, size_t count, struct problem *problem)
{
    /* A closed pipe or a size limit must fail the write, so that the files are cleared away. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = !outputs[i].path || prepare(&outputs[i], problem);
    for (size_t i = 0; ok && i < count; i++)
        ok = !outputs[i].path || outputs[i].temporary[0] || write_in_place(&outputs[i], problem);
    for (size_t i = 0; i < count; i++) {
        if (!outputs[i].temporary[0])
            continue;
        ok = ok && (rename(outputs[i].temporary, outputs[i].target) == 0 ||
                    file_problem(problem, "write", outputs[i].path));
        if (!ok)
            unlink(outputs[i].temporary);
    }
    return ok;
}
