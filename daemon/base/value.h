/* The parsers of text.h with bounds and units, for settings and model files. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define VALUE_HINT_SIZE 512

/* Each failure puts what is expected in `hint`; the caller adds which value it was. */
bool value_flag(const char *text, bool *flag, char hint[VALUE_HINT_SIZE]);
bool value_choice(const char *text, const char *const *choices, int *index,
                  char hint[VALUE_HINT_SIZE]);
/* Also when written as 25.0. */
bool value_integer(const char *text, int least, int most, int *number, char hint[VALUE_HINT_SIZE]);
/* `unit` may follow the number. */
bool value_number(const char *text, const char *unit, double least, double most, double *number,
                  char hint[VALUE_HINT_SIZE]);
/* "4MHz", "500 kHz" or a number of hertz. */
bool value_frequency(const char *text, int *hz, char hint[VALUE_HINT_SIZE]);
/* "2ms", "1.5s", or a bare number of `bare_unit_ms`. */
bool value_duration(const char *text, int bare_unit_ms, int least_ms, int most_ms, int *ms,
                    char hint[VALUE_HINT_SIZE]);
/* "3C" or "0x3C"; -1 for anything else. */
int value_byte(const char *text, size_t length);
