#include "store/backup.h"
#include "commands/account.h"
#include "commands/commands.h"
#include "commands/flags.h"
#include "config/config.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define UNDO_FILE "before-restore.backup"

struct target {
    const char *file, *config_path;
    char state_dir[PATH_MAX];
};

static bool find_target(const char *help, int argc, char **argv, struct target *target,
                        struct problem *problem)
{
    const char *state_dir = NULL;
    const struct flag flags[] = {
        {"config", "FILE", &target->config_path, "instead of " DEFAULT_CONFIG_FILE, 'c'},
        {"state-dir", "DIR", &state_dir, "use this directory, and read no configuration", 0},
        {0},
    };
    target->config_path = DEFAULT_CONFIG_FILE;
    target->file = flags_parse(&(struct usage){help, flags, "FILE"}, argc, argv);
    if (state_dir) {
        target->config_path = "";
        text_copy(target->state_dir, sizeof target->state_dir, state_dir);
        return true;
    }
    const struct config *config = config_load(target->config_path, problem);
    if (!config)
        return false;
    text_copy(target->state_dir, sizeof target->state_dir, config->server.state_dir);
    config_release(config);
    return true;
}

/* A file that is missing, empty or unreadable is left to the store to judge. */
static bool check_kind(const char *file, const char *cure, struct problem *problem)
{
    static const char signature[] = "SQLite format 3";
    char start[sizeof signature] = "";
    const int fd = open(file, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return true;
    const bool foreign =
        pread(fd, start, sizeof start, 0) > 0 && memcmp(start, signature, sizeof start) != 0;
    close(fd);
    return !foreign || problem_set(problem, PROBLEM_CONFLICT, "%s is not a backup; %s", file, cure);
}

/* The backup is private, so without this its maker could not copy it off the board. */
static void give_to_sudo_user(const char *file)
{
    const char *user = getenv("SUDO_UID"), *group = getenv("SUDO_GID");
    int64_t uid, gid;
    if (geteuid() == 0 && user && group && text_to_integer(user, 0, INT32_MAX, &uid) &&
        text_to_integer(group, 0, INT32_MAX, &gid) && lchown(file, (uid_t)uid, (gid_t)gid) != 0)
        printf("%s belongs to root.\n", file);
}

int command_backup(int argc, char **argv)
{
    struct problem problem;
    struct target target;
    if (!find_target("Usage: epaperd backup [options] FILE\n"
                     "Saves jobs, pictures, assets, dashboards and playlists. Safe while running.",
                     argc, argv, &target, &problem) ||
        !check_kind(target.file, "remove it, or name another file", &problem) ||
        !store_backup(target.state_dir, target.file, &problem))
        return fail_with(&problem);
    give_to_sudo_user(target.file);
    printf("Saved %s to %s. The configuration and the token are not in it.\n", target.state_dir,
           target.file);
    return EXIT_SUCCESS;
}

int command_restore(int argc, char **argv)
{
    struct problem problem;
    struct target target;
    struct account account;
    if (!find_target("Usage: epaperd restore [options] FILE\n"
                     "Replaces jobs, pictures, assets, dashboards and playlists with those of a "
                     "backup.\nSafe while running.",
                     argc, argv, &target, &problem) ||
        !check_kind(target.file, "name a file that \"epaperd backup\" wrote", &problem))
        return fail_with(&problem);
    const bool for_other = account_find(target.config_path, target.state_dir, &account);
    if (!account_make_state_dir(for_other ? &account : NULL, target.state_dir, &problem))
        return fail_with(&problem);

    /* Under another name at first, since the file to restore may be the last such copy. */
    char undo[PATH_MAX + 32], fresh[PATH_MAX + 40];
    snprintf(undo, sizeof undo, "%s/" UNDO_FILE, target.state_dir);
    snprintf(fresh, sizeof fresh, "%s.new", undo);
    const bool can_undo = store_backup(target.state_dir, fresh, &problem);
    if (can_undo && for_other && lchown(fresh, account.uid, account.gid) != 0)
        printf("%s belongs to root.\n", undo);
    if (!store_restore(target.state_dir, target.file, &problem)) {
        unlink(fresh);
        return fail_with(&problem);
    }
    printf("Restored %s from %s.\n", target.state_dir, target.file);
    if (can_undo && rename(fresh, undo) == 0)
        printf("What it held before is in %s.\n", undo);
    return EXIT_SUCCESS;
}
