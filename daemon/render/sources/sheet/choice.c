#include "render/sources/sheet/choice.h"

#include "base/spelling.h"
#include "base/text.h"

#include <string.h>

#define MOST_OFFERED 64

bool sheet_is_chosen(struct sheet_choice *choice, const char *name, bool is_hidden)
{
    if (choice->is_made)
        return false;
    json_array_append_new(choice->passed, json_string(name));
    choice->is_made = choice->wanted
                          ? strcmp(choice->wanted, name) == 0 ||
                                text_choice(choice->wanted, (const char *const[]){name, NULL}) == 0
                          : !is_hidden;
    return choice->is_made;
}

bool sheet_was_found(const struct sheet_choice *choice, struct problem *problem)
{
    const char *names[MOST_OFFERED + 1] = {0};
    for (size_t i = 0; i < MOST_OFFERED; i++)
        names[i] = json_string_value(json_array_get(choice->passed, i));
    if (choice->is_made)
        return true;
    return choice->wanted && names[0]
               ? spelling_unknown(problem, PROBLEM_UNUSABLE, "sheet", choice->wanted, names)
               : problem_set(problem, PROBLEM_UNUSABLE, "the workbook has no sheet to be seen");
}
