/* The names of the months, in the languages that feeds come in. */
#pragma once

#include "render/sources/feed/date.h"

/* From 1 to 12 for a name or three letters or more of its start, in any case; else 0. */
int month_in_english(const char *word);
/* The same in other languages, the feed's first. */
int month_in_any_language(struct date_reader *reader, const char *word);
