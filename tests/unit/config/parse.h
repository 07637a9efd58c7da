#pragma once

#include "config/config.h"
#include "tests/unit/unit.h"

#define DISPLAY "[display:lobby]\nmodel = GDEY116Z91\n"

/* Parses the text as FOLDER/test.conf, which must succeed. */
const struct config *accepted(const char *text);
/* The message for a text that must be refused, from the line number on. */
const char *refusal(const char *text);
/* A temporary folder, removed at exit. */
const char *folder(void);
void write_beside(const char *name, const char *content);
