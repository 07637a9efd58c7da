#include "render/sources/sheet/csv.h"

#include "base/buffer.h"
#include "base/text.h"
#include "render/sources/sheet/grid.h"

#include <csv.h>
#include <string.h>
#include <strings.h>

#define SAMPLE_BYTES 65536
/* No text holds it, so each line stays one cell. */
#define NO_DELIMITER '\0'

struct splitter {
    json_t *rows, *row;
    struct buffer scratch;
    bool too_wide;
};

static void end_cell(void *data, size_t size, void *context)
{
    struct splitter *splitter = context;
    splitter->scratch.size = 0;
    if (json_array_size(splitter->row) >= MOST_COLUMNS) {
        splitter->too_wide |= size > 0;
    } else if (buffer_append(&splitter->scratch, size ? data : " ", size ? size : 1)) {
        json_t *cell = json_string(text_trim((char *)splitter->scratch.data));
        json_array_append_new(splitter->row, cell ? cell : json_string(""));
    }
}

static void end_row(int terminator, void *context)
{
    struct splitter *splitter = context;
    (void)terminator;
    json_array_append_new(splitter->rows, splitter->row);
    splitter->row = json_array();
}

static json_t *split(const char *text, size_t size, char delimiter, bool whole,
                     struct problem *problem)
{
    struct splitter splitter = {.rows = json_array(), .row = json_array()};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    bool ok = (csv_parse(&parser, text, size, end_cell, end_row, &splitter) == size &&
               !splitter.scratch.failed) ||
              problem_no_memory(problem);
    /* A stray quote inside a cell is forgiven, but not one that is still open at the end. */
    csv_set_opts(&parser, whole ? CSV_STRICT | CSV_STRICT_FINI : 0);
    if (ok && csv_fini(&parser, end_cell, end_row, &splitter) != 0)
        ok = problem_set(problem, PROBLEM_UNUSABLE,
                         "a quote in row %zu is never closed; the file is cut short, or the cell "
                         "needs its quotes doubled",
                         json_array_size(splitter.rows) + 1);
    if (ok && whole && splitter.too_wide)
        ok = problem_set(problem, PROBLEM_UNUSABLE, "a row has more than %d cells", MOST_COLUMNS);
    csv_free(&parser);
    buffer_free(&splitter.scratch);
    json_decref(splitter.row);
    if (!ok)
        json_decref(splitter.rows);
    return ok ? splitter.rows : NULL;
}

/* How well a delimiter fits: `rows` have the commonest width. No rows if it parts too few. */
struct fit {
    size_t rows, width;
};

static bool is_split_number(const json_t *row)
{
    const char *whole = grid_cell(row, 0), *fraction = grid_cell(row, 1);
    return json_array_size(row) == 2 && !whole[strspn(whole, "-.0123456789")] &&
           !fraction[strspn(fraction, "0123456789")];
}

static struct fit fit_of(const char *text, char delimiter)
{
    size_t tally[MOST_COLUMNS + 1] = {0}, used = 0, parted = 0, split_numbers = 0, index;
    struct problem ignored;
    struct fit fit = {0};
    json_t *rows = split(text, strnlen(text, SAMPLE_BYTES), delimiter, false, &ignored), *row;
    json_array_foreach (rows, index, row) {
        const size_t width = json_array_size(row);
        if (grid_filled(row) == 0)
            continue;
        used++;
        parted += width > 1;
        split_numbers += delimiter == ',' && is_split_number(row);
        if (width > 1 && ++tally[width] >= fit.rows)
            fit = (struct fit){tally[width], width};
    }
    json_decref(rows);
    const bool one_column_of_decimals = split_numbers == parted && parted < used;
    const bool rare = 2 * parted < used || (parted == 1 && used > 1);
    return one_column_of_decimals || rare ? (struct fit){0} : fit;
}

static bool detect_delimiter(const char *text, char *delimiter, struct problem *problem)
{
    static const char candidates[] = "\t;,|";
    static const char *const names[] = {"tabs", "semicolons", "commas", "bars"};
    struct fit best = {0};
    size_t chosen = 0, rival = 0;
    for (size_t i = 0; candidates[i]; i++) {
        const struct fit fit = fit_of(text, candidates[i]);
        if (fit.rows > best.rows || (fit.rows == best.rows && fit.width > best.width)) {
            best = fit;
            chosen = rival = i;
        } else if (fit.rows == best.rows && fit.width == best.width) {
            rival = i;
        }
    }
    *delimiter = (char)(best.rows ? candidates[chosen] : '\n');
    return !best.rows || rival == chosen || *delimiter == '\t' ||
           problem_set(problem, PROBLEM_UNUSABLE,
                       "both %s and %s could separate the columns; give the source a \"delimiter\"",
                       names[chosen], names[rival]);
}

json_t *csv_grid_read(const char *text, char *delimiter, struct problem *problem)
{
    /* Excel's own hint, on a line before the first row. */
    const char *hint = text + (text[0] == '"');
    if (strncasecmp(hint, "sep=", 4) == 0 && hint[4] && strchr(hint, '\n')) {
        *delimiter = (char)(*delimiter ? *delimiter : hint[4]);
        text = strchr(hint, '\n') + 1;
    }
    if (!*delimiter && !detect_delimiter(text, delimiter, problem))
        return NULL;
    return split(text, strlen(text), (char)(*delimiter == '\n' ? NO_DELIMITER : *delimiter), true,
                 problem);
}
