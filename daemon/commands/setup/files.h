/* The files that `setup` writes. */
#pragma once

#include "commands/account.h"
#include "commands/setup/choices.h"
#include "config/config.h"

/* Beside the configuration. */
#define TOKEN_FILE "token"
#define CERTIFICATE_FILE "certificate.pem"
#define KEY_FILE "key.pem"

/*
 * Writes the configuration, keeping an earlier one as FILE.old, and the token and certificate
 * unless they exist. `reader`, if not NULL, may read them through its group.
 */
bool files_write(const struct choices *choices, const struct account *reader,
                 struct problem *problem);
/* The path of a file beside the configuration. */
void files_path(const char *config_path, const char *name, char path[PATH_MAX]);
/* Lets the service write to its state directory, and has Avahi announce it if others may connect.
 */
bool files_configure_service(const struct config *config, struct problem *problem);
