#include "render/sources/sheet/columns.h"

#include "base/amount.h"

#include <math.h>
#include <string.h>

#define LARGEST_EXACT 1e15

/* Of two readings, the one nearer to the `known` value, if there is one. */
static bool read_nearest(const char *cell, const double *known, struct amount *number)
{
    struct amount other;
    if (!amount_read(cell, '.', number))
        return false;
    if (known && amount_read(cell, ',', &other) &&
        fabs(other.value - *known) < fabs(number->value - *known))
        *number = other;
    return true;
}

static struct column survey(const struct sheet *sheet, size_t place)
{
    struct column column = {0};
    for (size_t i = sheet->first; i < json_array_size(sheet->grid); i++) {
        const char *cell = grid_cell(sheet_row(sheet, i), place);
        struct amount pointed, commaed;
        const bool point = amount_read_plain(cell, '.', &pointed);
        const bool comma = amount_read_plain(cell, ',', &commaed);
        if ((point || comma) && grid_number(sheet_row(sheet, i), place, &pointed.value)) {
            column.numbers++;
            continue;
        }
        column.amounts += !point && !comma && amount_read(cell, '.', &pointed);
        if (point || comma)
            column.numbers++;
        else if (strpbrk(cell, "0123456789") && strcmp(cell, "#DIV/0!") != 0)
            column.codes++;
        else if (cell[0])
            column.words++;
        column.needs_point |= point && !comma;
        column.needs_comma |= comma && !point;
        if (point && comma && pointed.value != commaed.value && !column.doubtful_row)
            column.doubtful_row = i + 1;
    }
    return column;
}

static bool is_numeric(const struct column *column)
{
    return column->numbers > 0 && column->numbers >= column->words && column->codes == 0 &&
           !(column->needs_point && column->needs_comma);
}

/* A column's own cells decide its decimal mark, then the other columns, then the delimiter. */
static bool choose_mark(const struct sheet *sheet, struct column *columns, size_t place,
                        const char *given, struct problem *problem)
{
    struct column *column = &columns[place];
    bool point = column->needs_point, comma = column->needs_comma;
    const bool decided = point || comma || !column->doubtful_row;
    for (size_t i = 0; !decided && i < sheet->width; i++) {
        point |= is_numeric(&columns[i]) && columns[i].needs_point;
        comma |= is_numeric(&columns[i]) && columns[i].needs_comma;
    }
    const char *cell = grid_cell(sheet_row(sheet, column->doubtful_row - 1), place);
    if (given)
        column->mark = given[0];
    else if (decided || point != comma)
        column->mark = comma ? ',' : '.';
    else if (sheet->delimiter == ';' ? strchr(cell, ',') != NULL : strchr(cell, '.') != NULL)
        column->mark = sheet->delimiter == ';' ? ',' : '.';
    return column->mark ||
           problem_set(problem, PROBLEM_UNUSABLE,
                       "%s in row %zu could have decimals or thousands; give the source a "
                       "\"decimal\" of \".\" or \",\"",
                       cell, column->doubtful_row);
}

bool columns_survey(const struct sheet *sheet, const char *given_mark, struct column *columns,
                    struct problem *problem)
{
    for (size_t i = 0; i < sheet->width; i++)
        columns[i] = survey(sheet, i);
    for (size_t i = 0; i < sheet->width; i++)
        if (is_numeric(&columns[i]) && !choose_mark(sheet, columns, i, given_mark, problem))
            return false;
    return true;
}

static json_t *number_value(double value)
{
    return value == floor(value) && fabs(value) < LARGEST_EXACT ? json_integer((json_int_t)value)
                                                                : json_real(value);
}

json_t *column_value(const struct column *column, const json_t *row, size_t place, int *decimals)
{
    const char *cell = grid_cell(row, place);
    struct amount number;
    double exact;
    const bool is_exact = grid_number(row, place, &exact);
    const bool has_amounts = column->amounts > 0 && column->amounts == column->codes &&
                             column->amounts + column->numbers >= column->words;
    const bool is_read = has_amounts || (column->mark && is_exact)
                             ? read_nearest(cell, is_exact ? &exact : NULL, &number)
                             : column->mark && amount_read_plain(cell, column->mark, &number);
    *decimals = is_read ? number.decimals : -1;
    if (column->mark && is_read)
        return number_value(is_exact ? exact : number.value);
    return column->mark && !cell[0] ? json_null() : json_string(cell);
}
