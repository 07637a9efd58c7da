/* What `epaperd` can be asked to do. Each returns an exit status. */
#pragma once

int command_serve(const char *config_path);
int command_check(const char *config_path);
