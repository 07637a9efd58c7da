#include "commands/account.h"

#include "base/file.h"
#include "config/config.h"

#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_service_config(const char *config_path)
{
    char given[PATH_MAX], installed[PATH_MAX];
    return strcmp(config_path, DEFAULT_CONFIG_FILE) == 0 ||
           (realpath(config_path, given) && realpath(DEFAULT_CONFIG_FILE, installed) &&
            strcmp(given, installed) == 0);
}

bool account_find(const char *config_path, const char *state_dir, struct account *account)
{
    if (geteuid() != 0)
        return false;
    struct stat status;
    const struct passwd *user = is_service_config(config_path) ? getpwnam(SERVICE_USER) : NULL;
    if (!user && state_dir && stat(state_dir, &status) == 0)
        user = getpwuid(status.st_uid);
    if (!user || user->pw_uid == 0)
        return false;
    *account = (struct account){.uid = user->pw_uid, .gid = user->pw_gid};
    text_copy(account->name, sizeof account->name, user->pw_name);
    return true;
}

bool account_become(const struct account *account, struct problem *problem)
{
    if (initgroups(account->name, account->gid) != 0 || setgid(account->gid) != 0 ||
        setuid(account->uid) != 0)
        return file_problem(problem, "act as the user", account->name);
    /* Changing user hides /proc/self, through which spools and the worker are reached. */
    prctl(PR_SET_DUMPABLE, 1);
    return true;
}

bool account_make_state_dir(const struct account *account, const char *state_dir,
                            struct problem *problem)
{
    if (access(state_dir, F_OK) == 0)
        return true;
    return file_make_directory(state_dir, 0700, problem) &&
           (!account || lchown(state_dir, account->uid, account->gid) == 0 ||
            file_problem(problem, "hand over", state_dir));
}
