/* Readers for the kinds of value that several keys share, by the type of their field. */
#pragma once

#include "config/keys.h"

/* bool */
key_reader read_boolean;
/* int */
key_reader read_int;
/* int64_t, within the key's bounds */
key_reader read_count, read_size, read_duration;
/* char *: any text; a host's name or address; an absolute path; one that can be read */
key_reader read_prose, read_host, read_path, read_readable_path;
/* char *: the whole of the named file; its one line, trimmed */
key_reader read_file_text, read_file_line;
/* char **, NULL-terminated: parts between commas; parts between commas or spaces */
key_reader read_list, read_words;

/* Stores a copy that lives as long as the configuration. */
bool value_keep(struct loader *loader, const char *text, void *field);
/* Sets `"<value>" is not <expected>`. Returns false. */
bool value_refuse(struct loader *loader, const char *value, const char *expected);
/* The index in a NULL-terminated list, or -1 with the nearest spelling as the problem. */
int value_choose(struct loader *loader, const char *value, const char *const *choices);
