/* Passwords written into URLs, as in https://sign:secret@example.org/. */
#pragma once

#include <stdbool.h>

/* Whether a URL that could be fetched, anywhere in the text, has one. {secret:NAME} is none. */
bool url_has_password(const char *text);
/* Overwrites those of every URL in the text with asterisks. */
void url_hide_passwords(char *text);
