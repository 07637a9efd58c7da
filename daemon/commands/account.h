/* The user that the daemon runs as, for commands that root runs on its behalf. */
#pragma once

#include "base/problem.h"

#include <sys/types.h>

#define SERVICE_USER "epaperd"

struct account {
    char name[64];
    uid_t uid;
    gid_t gid;
};

/*
 * False unless this is root and the daemon is someone else: the service's user for the installed
 * configuration, else the owner of the state directory, which may be NULL.
 */
bool account_find(const char *config_path, const char *state_dir, struct account *account);
/* Gives up root for good, and takes the account's groups. */
bool account_become(const struct account *account, struct problem *problem);
/* Creates the state directory if it is missing, for the account unless that is NULL. */
bool account_make_state_dir(const struct account *account, const char *state_dir,
                            struct problem *problem);
/* Whether this is the file that the installed service reads. */
bool is_service_config(const char *config_path);
