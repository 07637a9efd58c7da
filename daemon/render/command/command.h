/* epaper-render as users run it. */
#pragma once

/* Returns the exit status. */
int command_run(int count, char **words);
