#include "render/worker/readable.h"

#include "base/module.h"
#include "base/sanitizer.h"
#include "base/text.h"

#include <dirent.h>
#include <dlfcn.h>
#include <fnmatch.h>
#include <gnu/libc-version.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Never a whole /etc, /usr/share or /usr/local: people keep tokens and state there. */
static const char *const system_paths[] = {
    "/dev/null",
    "/dev/urandom",
    "/etc/fonts",
    "/etc/ld.so.cache",
    "/etc/locale.alias",
    "/etc/localtime",
    "/proc/cpuinfo",
    "/sys/devices/system/cpu",
    "/usr/lib/locale",
    "/usr/local/share/fonts",
    "/usr/share/color",
    "/usr/share/fontconfig",
    "/usr/share/fonts",
    "/usr/share/i18n",
    "/usr/share/icu",
    "/usr/share/libthai",
    "/usr/share/locale",
    "/usr/share/mime",
    "/usr/share/poppler",
    "/usr/share/texlive/texmf-dist/fonts",
    "/usr/share/texmf/fonts",
    "/usr/share/zoneinfo",
    "/var/cache/fontconfig",
};

static void add(struct buffer *list, const char *path)
{
    char real[PATH_MAX];
    if (realpath(path, real))
        buffer_append(list, real, strlen(real) + 1);
}

/* For folders that hold other things too. */
static void add_libraries_in(struct buffer *list, const char *folder)
{
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    for (const struct dirent *entry; (entry = readdir(entries));) {
        char path[PATH_MAX + NAME_MAX];
        snprintf(path, sizeof path, "%s/%s", folder, entry->d_name);
        if (fnmatch("*.so", entry->d_name, 0) == 0 || fnmatch("*.so.[0-9]*", entry->d_name, 0) == 0)
            add(list, path);
    }
    closedir(entries);
}

/* The C library's folder, such as /usr/lib/aarch64-linux-gnu, also has gconv and plug-ins. */
static void add_system_libraries(struct buffer *list)
{
    Dl_info library;
    char path[PATH_MAX], local[PATH_MAX + 16];
    if (!dladdr(gnu_get_libc_version(), &library) || !realpath(library.dli_fname, path))
        return;
    const char *folder = dirname(path);
    add(list, folder);
    snprintf(local, sizeof local, "/usr/local/lib%s", strrchr(folder, '/'));
    add_libraries_in(list, local);
}

void readable_list(struct buffer *list)
{
    for (size_t i = 0; i < COUNT_OF(system_paths); i++)
        add(list, system_paths[i]);
    add_system_libraries(list);
    add_libraries_in(list, "/usr/lib");
    add_libraries_in(list, "/usr/local/lib");
    add_libraries_in(list, module_directory());
    if (SANITIZED) {
        add(list, "/proc/self");
        add(list, "/proc/self/exe");
    }
}

const char *readable_next(const struct buffer *list, const char *path)
{
    const char *first = buffer_text(list), *next = path ? path + strlen(path) + 1 : first;
    return next < first + list->size ? next : NULL;
}

bool readable_covers(const struct buffer *list, const char *path)
{
    for (const char *allowed = NULL; (allowed = readable_next(list, allowed));) {
        const size_t length = strlen(allowed);
        if (strncmp(path, allowed, length) == 0 && (path[length] == '\0' || path[length] == '/'))
            return true;
    }
    return false;
}
