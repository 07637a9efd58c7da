/* Each four bytes of the input damage a small database: a place, and a byte to put there. */
#include "base/file.h"
#include "store/documents.h"
#include "store/rescue.h"
#include "store/store.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static struct buffer sound;
static struct store *empty;
static struct problem problem;

/* Its files are gone, but the connection still reads and writes them. */
static struct store *open_store(int documents, struct buffer *file)
{
    static const char text[9000] = "{}";
    char folder[] = "/tmp/epaperd-fuzz-XXXXXX", path[STORE_PATH_SIZE];
    struct store *store = mkdtemp(folder) ? store_open(folder, &problem) : NULL;
    for (int i = 0; store && i < documents; i++) {
        struct spool content = SPOOL_EMPTY;
        char name[16];
        snprintf(name, sizeof name, "d%d", i % 20);
        if (!spool_append(&content, text, sizeof text / (size_t)(i % 7 * 3 + 1), &problem) ||
            !store_put_document(store, KIND_DASHBOARD, name, NULL, &content, &problem))
            abort();
        spool_close(&content);
    }
    database_path(path, folder, DATABASE_NAME);
    if (!store || (file && !file_read(path, 1 << 24, file, &problem)) ||
        !database_script(store, "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF", &problem))
        abort();
    unlink(path);
    unlinkat(store->directory_fd, DATABASE_NAME "-journal", 0);
    unlinkat(store->directory_fd, "lock", 0);
    rmdir(folder);
    return store;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!empty) {
        store_close(open_store(30, &sound));
        empty = open_store(0, NULL);
    }
    const int fd = memfd_create("damaged", 0);
    bool ok = write(fd, sound.data, sound.size) > 0;
    for (; size >= 4; data += 4, size -= 4)
        ok &= pwrite(fd, data + 3, 1,
                     (off_t)((size_t)(data[0] << 16 | data[1] << 8 | data[2]) % sound.size)) == 1;
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    struct rescued rescued = {0};
    if (!ok || !database_script(empty, "BEGIN", &problem) ||
        !rescue_rows(empty, path, NULL, &rescued, &problem) ||
        !database_script(empty, "ROLLBACK", &problem)) {
        fprintf(stderr, "%s\n", problem.detail);
        abort();
    }
    buffer_free(&rescued.losses);
    close(fd);
    return 0;
}
