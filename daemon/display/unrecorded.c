#include "display/unrecorded.h"

#include "base/digest.h"
#include "base/file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool unrecorded_open(struct unrecorded_mark *mark, const char *state_dir, const char *display)
{
    char resolved[PATH_MAX], hash[DIGEST_TEXT_SIZE];
    const char *directory = realpath(state_dir, resolved) ? resolved : state_dir;
    digest_hex(directory, strlen(directory), hash);
    if (asprintf(&mark->path, "%s/epaperd-unrecorded-%.16s-%s", file_runtime_directory(), hash,
                 display) < 0)
        mark->path = NULL;
    mark->is_set = mark->path && access(mark->path, F_OK) == 0;
    return mark->path != NULL;
}

void unrecorded_set(struct unrecorded_mark *mark, bool is_set)
{
    if (mark->is_set == is_set)
        return;
    const int fd = is_set ? open(mark->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600) : -1;
    if (fd >= 0)
        close(fd);
    if (!is_set)
        unlink(mark->path);
    mark->is_set = fd >= 0;
}

void unrecorded_close(struct unrecorded_mark *mark)
{
    free(mark->path);
    mark->path = NULL;
}
