#include "commands/setup/prompt.h"

#include "base/spelling.h"
#include "base/text.h"
#include "commands/flags.h"

#include <stdio.h>
#include <stdlib.h>

static void read_answer(char answer[ANSWER_SIZE])
{
    fflush(stdout);
    char *line = NULL;
    size_t capacity = 0;
    const bool answered = getline(&line, &capacity, stdin) >= 0;
    text_copy(answer, ANSWER_SIZE, answered ? text_trim(line) : "");
    free(line);
    if (!answered) {
        putchar('\n');
        exit(fail("setup was given no answer, and stops here"));
    }
}

void prompt_text(const char *question, const char *fallback, char answer[ANSWER_SIZE])
{
    do {
        if (fallback)
            printf("%s [%s]: ", question, fallback);
        else
            printf("%s: ", question);
        read_answer(answer);
    } while (!answer[0] && !fallback);
    if (!answer[0])
        text_copy(answer, ANSWER_SIZE, fallback);
}

bool prompt_yes(const char *question, bool fallback)
{
    static const char *const words[] = {"n", "y", "no", "yes", NULL};
    for (;;) {
        char answer[ANSWER_SIZE];
        printf("%s [%s] ", question, fallback ? "Y/n" : "y/N");
        read_answer(answer);
        const int index = text_choice(answer, words);
        if (!answer[0] || index >= 0)
            return answer[0] ? index % 2 == 1 : fallback;
        printf("Please answer y or n.\n");
    }
}

const char *prompt_choice(const char *question, const char *const *choices, const char *fallback)
{
    int64_t count = 0, number;
    while (choices[count])
        count++;
    for (;;) {
        char answer[ANSWER_SIZE];
        prompt_text(question, fallback, answer);
        const int index = text_choice(answer, choices);
        if (index >= 0)
            return choices[index];
        if (text_to_integer(answer, 1, count, &number))
            return choices[number - 1];
        printf("That is not on the list. Did you mean %s?\n", spelling_nearest(answer, choices));
    }
}
