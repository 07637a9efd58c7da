#include "service/disk_watch.h"

#include "operations/sign_parts.h"
#include "store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A line of mountinfo starts with the mount's id, and ends with the options of its file system. */
static bool file_system_is(const char *directory, const char *mode)
{
    struct statx status;
    if (statx(AT_FDCWD, directory, 0, STATX_MNT_ID, &status) != 0 ||
        !(status.stx_mask & STATX_MNT_ID))
        return false;
    FILE *mounts = fopen("/proc/self/mountinfo", "re");
    if (!mounts)
        return false;
    bool is = false;
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, mounts) > 0;) {
        const char *options = strrchr(line, ' ');
        if (options && strtoull(line, NULL, 10) == status.stx_mnt_id)
            is = strncmp(options + 1, mode, strlen(mode)) == 0;
    }
    free(line);
    fclose(mounts);
    return is;
}

static bool mount_is_read_only(const char *directory)
{
    return access(directory, W_OK) != 0 && errno == EROFS;
}

static void ring(void *context)
{
    (void)context;
    kill(getpid(), DISK_SIGNAL);
}

struct disk_watch disk_watch_start(struct sign *sign, const char *directory)
{
    store_set_bell(sign->store, (struct bell){.ring = ring});
    return (struct disk_watch){sign, directory,
                               mount_is_read_only(directory) && file_system_is(directory, "ro")};
}

enum disk_state disk_watch_look(const struct disk_watch *watch)
{
    struct store *store = watch->sign->store;
    displays_review_store(watch->sign->displays);
    if (store_recover(store)) {
        /* The displays save what they have held back. */
        displays_review_store(watch->sign->displays);
        return DISK_WRITABLE;
    }
    /* A service's mounts are copies, which stay read-only when the original is remounted. */
    return watch->was_read_only && getenv("INVOCATION_ID") &&
                   mount_is_read_only(watch->directory) && file_system_is(watch->directory, "rw")
               ? DISK_OUT_OF_REACH
               : DISK_FAILING;
}
