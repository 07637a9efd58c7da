/* Questions on the terminal. The end of input ends the program, before anything is written. */
#pragma once

#include <stdbool.h>

#define ANSWER_SIZE 128

/* The trimmed answer, or `fallback` for an empty one. With no fallback it asks again. */
void prompt_text(const char *question, const char *fallback, char answer[ANSWER_SIZE]);
bool prompt_yes(const char *question, bool fallback);
/* One of a NULL-terminated list, by its number from 1 or by name. */
const char *prompt_choice(const char *question, const char *const *choices, const char *fallback);
