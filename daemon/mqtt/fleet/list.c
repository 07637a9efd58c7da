/* `epaperd fleet list` */
#include "mqtt/fleet/survey.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const headings[] = {"NODE",        "DISPLAY", "MODEL",  "STATE",
                                       "PICTURE AGE", "GROUPS",  "PROBLEM"};

/* In milliseconds, or -1. */
static int64_t picture_age(const json_t *status)
{
    int64_t drawn;
    if (!calendar_parse_time(json_member_text(status, "last_refresh_at", ""), &drawn,
                             &(struct problem){0}))
        return -1;
    return clock_wall_ms() > drawn ? clock_wall_ms() - drawn : 0;
}

/* A new string. A sign of an earlier release has only its fault. */
static json_t *problems_cell(const json_t *status)
{
    const json_t *problems = json_object_get(status, "problems");
    struct buffer text = {0};
    for (size_t i = 0; i < json_array_size(problems); i++)
        buffer_printf(&text, "%s%s", i ? " | " : "",
                      json_member_text(json_array_get(problems, i), "detail", ""));
    json_t *cell =
        json_string(text.size ? buffer_text(&text) : json_member_text(status, "error", ""));
    buffer_free(&text);
    return cell;
}

static json_t *cells_of(const json_t *row)
{
    const json_t *status = json_object_get(row, "status"), *groups = json_object_get(row, "groups");
    char age[TIME_TEXT_SIZE] = "-";
    if (picture_age(status) >= 0)
        calendar_format_duration(picture_age(status), age);
    struct buffer names = {0};
    for (size_t i = 0; i < json_array_size(groups); i++)
        if (json_is_string(json_array_get(groups, i)))
            buffer_printf(&names, "%s%s", i ? "," : "",
                          json_string_value(json_array_get(groups, i)));
    json_t *cells = json_pack(
        "[O, O, s, s, s, s, o]", json_object_get(row, "node"), json_object_get(row, "display"),
        json_member_text(status, "model", "-"),
        json_is_true(json_object_get(row, "online")) ? json_member_text(status, "state", "online")
                                                     : "offline",
        age, names.size ? buffer_text(&names) : "-", problems_cell(status));
    buffer_free(&names);
    return cells;
}

static void print_table(const json_t *rows)
{
    json_t *lines = json_pack("[[]]"), *line, *cell;
    size_t row, column, widths[COUNT_OF(headings)] = {0};
    for (column = 0; column < COUNT_OF(headings); column++)
        json_array_append_new(json_array_get(lines, 0), json_string(headings[column]));
    for (row = 0; row < json_array_size(rows); row++)
        json_array_append_new(lines, cells_of(json_array_get(rows, row)));
    json_array_foreach (lines, row, line)
        json_array_foreach (line, column, cell)
            if (column + 1 < COUNT_OF(headings) && json_string_length(cell) + 2 > widths[column])
                widths[column] = json_string_length(cell) + 2;
    json_array_foreach (lines, row, line) {
        json_array_foreach (line, column, cell)
            survey_print(json_string_value(cell), (int)widths[column]);
        putchar('\n');
    }
    json_decref(lines);
}

int fleet_list(const struct fleet_order *order)
{
    struct survey survey;
    const bool ok = survey_open(&survey, order);
    json_t *rows = survey_rows(&survey), *row;
    size_t i;
    json_array_foreach (rows, i, row) {
        const int64_t age = picture_age(json_object_get(row, "status"));
        json_object_del(row, "result");
        json_object_del(row, "ending");
        json_object_set_new(row, "picture_age",
                            age >= 0 ? json_integer(age / SECOND_MS) : json_null());
    }
    if (ok && order->as_json) {
        json_dumpf(rows, stdout, JSON_INDENT(2));
        putchar('\n');
    } else if (ok && json_array_size(rows) > 0) {
        print_table(rows);
    } else if (ok) {
        printf("The broker knows no sign%s.\n", order->group ? " in that group" : "");
    }
    json_decref(rows);
    survey_close(&survey);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
