#include "base/module.h"

#include <dlfcn.h>
#include <libgen.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static pthread_once_t search = PTHREAD_ONCE_INIT;
static char directory[PATH_MAX + 32];

static void find_directory(void)
{
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0)
        snprintf(program, sizeof program, "/usr/bin/epaperd");
    char *folder = dirname(program);
    snprintf(directory, sizeof directory, "%s/modules", folder);
    if (access(directory, F_OK) != 0)
        snprintf(directory, sizeof directory, "%s/lib/epaperd", dirname(folder));
}

const char *module_directory(void)
{
    pthread_once(&search, find_directory);
    return directory;
}

const void *module_symbol(const char *name, const char *symbol, struct problem *problem)
{
    char path[sizeof directory + 64];
    snprintf(path, sizeof path, "%s/%s.so", module_directory(), name);
    void *module = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const void *address = module ? dlsym(module, symbol) : NULL;
    if (!address)
        problem_set(problem, PROBLEM_UNAVAILABLE, "cannot load the %s module: %s", name, dlerror());
    return address;
}
