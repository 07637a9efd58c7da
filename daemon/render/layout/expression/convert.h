/* Between jansson's values and jq's. */
#pragma once

#include <glib.h>
#include <jansson.h>
#include <jv.h>
#include <stdbool.h>
#include <stdint.h>

jv convert_to_jv(const json_t *json);
/*
 * These borrow the value and take its size from `budget`; they fail when that runs out. jq shares
 * the parts of a value, so a small one can stand for a vast one.
 */
json_t *convert_to_json(jv value, int64_t *budget);
bool convert_to_text(jv value, GString *text, int64_t *budget);

/* Appends a value as people read it: nothing for null, and commas between a list's entries. */
void convert_json_to_text(const json_t *json, GString *text);
