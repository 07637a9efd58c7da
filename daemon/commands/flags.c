#include "commands/flags.h"

#include "base/spelling.h"

#include <errno.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MOST_FLAGS 24
#define FIRST_CODE 256

int fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fflush(stdout);
    fputs("epaperd: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return EXIT_FAILURE;
}

int fail_with(const struct problem *problem)
{
    const bool try_sudo = geteuid() != 0 && strstr(problem->detail, strerror(EACCES));
    return fail("%s%s", problem->detail, try_sudo ? "; run this with sudo" : "");
}

static _Noreturn void print_help(const struct usage *usage)
{
    printf("%s\n\n", usage->text);
    for (const struct flag *flag = usage->flags; flag->name; flag++) {
        char left[48];
        snprintf(left, sizeof left, "--%s %s", flag->name,
                 flag->placeholder ? flag->placeholder : "");
        printf("  %-20s %s\n", left, flag->help);
    }
    exit(EXIT_SUCCESS);
}

static _Noreturn void refuse(const char *why, const char *word)
{
    fail("%s%s (see --help)", why, word);
    exit(EXIT_USAGE);
}

static _Noreturn void refuse_flag(const char *typed, const char *const *names)
{
    char word[64], hint[160];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(typed, "="), typed);
    const char *bare = word + strspn(word, "-"), *nearest = spelling_nearest(bare, names);
    if (typed[1] == '-' && strcmp(bare, nearest) == 0)
        refuse(word, " takes no value");
    snprintf(hint, sizeof hint, "unknown option %s; did you mean --%s?", word, nearest);
    refuse(hint, "");
}

const char *flags_parse(const struct usage *usage, int argc, char **argv)
{
    struct option options[MOST_FLAGS + 2] = {{"help", no_argument, NULL, 'h'}};
    const char *names[MOST_FLAGS + 2] = {"help"};
    char letters[2 * MOST_FLAGS + 3] = ":h", *letter = letters + 2;
    int count = 0;
    for (const struct flag *flag = usage->flags; flag->name && count < MOST_FLAGS; flag++) {
        const int code = flag->letter ? flag->letter : FIRST_CODE + count;
        options[++count] = (struct option){flag->name, flag->placeholder != NULL, NULL, code};
        names[count] = flag->name;
        if (flag->letter)
            *letter++ = flag->letter;
        if (flag->letter && flag->placeholder)
            *letter++ = ':';
    }

    for (int code, before = optind; (code = getopt_long(argc, argv, letters, options, NULL)) >= 0;
         before = optind) {
        const char *typed = argv[optind == before ? optind : optind - 1];
        if (code == 'h')
            print_help(usage);
        if (code == ':')
            refuse(typed, " needs a value");
        if (code == '?')
            refuse_flag(typed, names);
        for (int i = 0; i < count; i++)
            if (options[i + 1].val == code)
                *usage->flags[i].value = usage->flags[i].placeholder ? optarg : "yes";
    }
    if (usage->operand && optind == argc)
        refuse("give a ", usage->operand);
    const char *operand = usage->operand ? argv[optind++] : NULL;
    if (optind < argc)
        refuse("unexpected argument ", argv[optind]);
    return operand;
}
