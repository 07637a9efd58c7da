/* Command-line flags as rows of data, which also give the help text. */
#pragma once

#include "base/problem.h"

enum { EXIT_USAGE = 2 };

/* A table ends with a row of no name. */
struct flag {
    const char *name;
    const char *placeholder; /* NULL for a switch, whose value becomes "yes" */
    const char **value;
    const char *help;
    char letter;
};

struct usage {
    const char *text; /* printed above the flags */
    const struct flag *flags;
    const char *operand; /* the name of the one required operand, or NULL for none */
};

/* Returns the operand. Exits after --help, and after a mistake, which it explains. */
const char *flags_parse(const struct usage *usage, int argc, char **argv);
/* Prints "epaperd: <message>" to standard error and returns EXIT_FAILURE. */
int fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The same for a problem, with a word on sudo where permission was lacking. */
int fail_with(const struct problem *problem);
