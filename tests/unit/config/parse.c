#include "tests/unit/config/parse.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char made[] = "/tmp/epaperd-config-XXXXXX";

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    return remove(path);
}

static void remove_folder(void)
{
    nftw(made, remove_one, 4, FTW_DEPTH | FTW_PHYS);
}

const char *folder(void)
{
    if (strstr(made, "XXXXXX")) {
        REQUIRE(mkdtemp(made));
        atexit(remove_folder);
    }
    return made;
}

static const char *beside(const char *name)
{
    static char path[128];
    snprintf(path, sizeof path, "%s/%s", folder(), name);
    return path;
}

void write_beside(const char *name, const char *content)
{
    FILE *file = fopen(beside(name), "w");
    REQUIRE(file);
    fputs(content, file);
    fclose(file);
}

const struct config *accepted(const char *text)
{
    struct problem problem = {0};
    const struct config *config = config_parse(text, strlen(text), beside("test.conf"), &problem);
    if (!config)
        CHECK_TEXT(problem.detail, "");
    REQUIRE(config);
    return config;
}

const char *refusal(const char *text)
{
    static struct problem problem;
    const char *path = beside("test.conf");
    const struct config *config = config_parse(text, strlen(text), path, &problem);
    config_release(config);
    if (config)
        return "it was accepted";
    REQUIRE(strncmp(problem.detail, path, strlen(path)) == 0);
    return problem.detail + strlen(path);
}
