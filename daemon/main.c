#include "base/version.h"
#include "commands/commands.h"
#include "commands/flags.h"
#include "config/config.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    /* A closed socket or a full quota must be an error to report, not the end of the process. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    const char *config_path = DEFAULT_CONFIG_FILE, *check = NULL, *version = NULL;
    const struct flag flags[] = {
        {"config", "FILE", &config_path, "instead of " DEFAULT_CONFIG_FILE, 'c'},
        {"check", NULL, &check, "check the configuration and exit", 0},
        {"version", NULL, &version, "print the version and exit", 'V'},
        {0},
    };
    flags_parse(&(struct usage){"Usage: epaperd [--config FILE] [--check]", flags, NULL}, argc,
                argv);
    if (version)
        return puts("epaperd " EPAPERD_VERSION) < 0;
    return check ? command_check(config_path) : command_serve(config_path);
}
