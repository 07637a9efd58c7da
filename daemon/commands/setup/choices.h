/* What `setup` is told, by flags or in answers. Each value is text for the file, or NULL. */
#pragma once

#include "commands/setup/prompt.h"

#include "base/buffer.h"
#include "base/problem.h"

struct choices {
    const char *config_path;
    const char *name, *model, *board, *bus, *rotate;
    const char *spi_device, *gpio_chip, *dc_line, *reset_line, *busy_line;
    const char *listen, *state_dir, *timezone, *tls;
    const char *force, *no_start;
    struct {
        char name[ANSWER_SIZE], dc_line[ANSWER_SIZE], reset_line[ANSWER_SIZE],
            busy_line[ANSWER_SIZE];
    } typed;
};

/* Asks for what the flags left open. */
void choices_ask(struct choices *choices);
/* Whether they make a valid configuration. Nothing is written. */
bool choices_check(const struct choices *choices, struct problem *problem);
/* The text of the configuration file. */
void choices_to_config(const struct choices *choices, struct buffer *text);
