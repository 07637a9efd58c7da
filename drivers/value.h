/* Values as people write them in settings and model files. Letter case does not matter. */
#pragma once

#include "drivers/error.h"

#include <stddef.h>
#include <stdint.h>

/* Each failure says what is expected; the caller adds which value it was. */
bool value_flag(const char *text, bool *flag, struct panel_error *error);
bool value_choice(const char *text, const char *const *choices, int *index,
                  struct panel_error *error);
bool value_integer(const char *text, int least, int most, int *number, struct panel_error *error);
/* `unit` may follow the number. */
bool value_number(const char *text, const char *unit, double least, double most, double *number,
                  struct panel_error *error);
/* "4MHz", "500 kHz" or a number of hertz. */
bool value_frequency(const char *text, int *hz, struct panel_error *error);
/* "2ms", "1.5s", or a bare number of `bare_unit_ms`. */
bool value_duration(const char *text, int bare_unit_ms, int least_ms, int most_ms, int *ms,
                    struct panel_error *error);
/* "3C" or "0x3C"; -1 for anything else. */
int value_byte(const char *text, size_t length);
