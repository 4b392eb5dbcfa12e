#include "registry/files/grid.h"

#include <stdlib.h>
#include <string.h>

#include "registry/files/chars.h"

const char *grid_cell(const grid_row_t *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

void grid_column_letter(size_t column, char letter[4])
{
    size_t length = 1 + (column >= 26) + (column >= 26 * 27);
    letter[length] = '\0';
    for (column++; length > 0; column = (column - 1) / 26) {
        letter[--length] = (char)('A' + (column - 1) % 26);
    }
}

bool grid_is_full(const grid_t *grid)
{
    return grid->row_limit != 0 && grid->row_count >= grid->row_limit;
}

/* Takes off what programs put around a value to keep it text: `'=1+1` and `="06710"`. */
static const char *unguard(scratch_t *scratch, const char *cell, size_t length)
{
    if (cell[0] == '\'' && chars_needs_guard(cell)) {
        return cell + 1;
    }
    if (cell[0] == '=' && cell[1] == '"' && strchr(cell + 2, '"') == cell + length - 1) {
        return scratch_trim(scratch, cell + 2, length - 3);
    }
    return cell;
}

int grid_put(grid_t *grid, size_t row, size_t column, const char *text, size_t length)
{
    scratch_t *scratch = grid->source->scratch;
    const char *core = text;
    size_t core_length = length;
    grid->open_width = column < GRID_MAX_COLUMNS ? column + 1 : GRID_MAX_COLUMNS;
    chars_trim(&core, &core_length, true);
    if (core_length == 0) {
        return 0;
    }
    if (column < grid->open_count) {
        return source_fail_at(grid->source, row, NULL, "is damaged: its cells are out of order");
    }
    /* A workbook's shared text counts each time it is used, or a small file could fill memory. */
    if ((grid->text_size += length) > GRID_MAX_UNPACKED) {
        return source_fail(grid->source, "the sheet holds more than the limit of %d MiB of text",
                           GRID_MAX_UNPACKED >> 20);
    }
    if (column >= GRID_MAX_COLUMNS) {
        return source_fail_at(grid->source, row, NULL, "has more than the limit of %d columns",
                              GRID_MAX_COLUMNS);
    }
    if (length > GRID_MAX_CELL) {
        char letter[4];
        grid_column_letter(column, letter);
        return source_fail_at(grid->source, row, scratch_copy(scratch, letter, strlen(letter)),
                              "the cell is longer than the limit of %d KiB; is a quote left open?",
                              GRID_MAX_CELL >> 10);
    }
    while (grid->open_count < column) {
        grid->open[grid->open_count++] = "";
    }
    chars_trim(&text, &length, false);
    grid->open[grid->open_count++] = unguard(scratch, scratch_copy(scratch, text, length), length);
    return scratch->exhausted ? -1 : 0;
}

static int count_cells(grid_t *grid, size_t count)
{
    grid->cell_count += count;
    if (grid->cell_count > GRID_MAX_CELLS) {
        return source_fail(grid->source, "the file has more than the limit of %d cells",
                           GRID_MAX_CELLS);
    }
    return 0;
}

static const char **new_cells(grid_t *grid, size_t count)
{
    if (count_cells(grid, count) != 0) {
        return NULL;
    }
    return scratch_array(grid->source->scratch, count, sizeof(const char *));
}

int grid_end_row(grid_t *grid, size_t row)
{
    scratch_t *scratch = grid->source->scratch;
    size_t count = grid->open_count;
    grid->open_count = 0;
    if (count == 0) {
        return 0;
    }
    if (row > GRID_MAX_ROWS || grid->row_count >= GRID_MAX_ROWS) {
        return source_fail(grid->source, "the file has more than the limit of %d rows",
                           GRID_MAX_ROWS);
    }
    const char **cells = new_cells(grid, count);
    grid_row_t *rows = scratch_grow(scratch, grid->rows, grid->row_count, sizeof(*rows));
    if (cells == NULL || rows == NULL) {
        return -1;
    }
    memcpy((void *)cells, (const void *)grid->open, count * sizeof(*cells));
    grid->rows = rows;
    rows[grid->row_count++] =
        (grid_row_t){cells, (uint32_t)row, (uint16_t)count, (uint16_t)grid->open_width};
    return 0;
}

static int compare_number(const void *number, const void *row)
{
    size_t wanted = *(const size_t *)number;
    size_t found = ((const grid_row_t *)row)->number;
    return (wanted > found) - (wanted < found);
}

int grid_fill_down(grid_t *grid, size_t column, size_t first, size_t last)
{
    grid_row_t *row = grid->row_count == 0 ? NULL
                                           : bsearch(&first, grid->rows, grid->row_count,
                                                     sizeof(*row), compare_number);
    if (row == NULL || column >= row->count) {
        return 0;
    }
    const char *text = row->cells[column];
    for (row++; row < grid->rows + grid->row_count && row->number <= last; row++) {
        if (column >= row->count) {
            const char **cells = new_cells(grid, column + 1);
            if (cells == NULL) {
                return -1;
            }
            for (size_t i = 0; i < column; i++) {
                cells[i] = grid_cell(row, i);
            }
            row->cells = cells;
            row->count = (uint16_t)(column + 1);
        } else if (count_cells(grid, 1) != 0) {
            return -1;
        }
        row->cells[column] = text;
    }
    return 0;
}

int grid_spans_add(grid_spans_t *spans, source_file_t *source, grid_span_t span)
{
    if (span.last <= span.first) {
        return 0;
    }
    if (spans->count == GRID_MAX_ROWS) {
        return source_fail(source, "the file has more than the limit of %d merged cells",
                           GRID_MAX_ROWS);
    }
    grid_span_t *items = scratch_grow(source->scratch, spans->items, spans->count, sizeof(span));
    if (items == NULL) {
        return -1;
    }
    spans->items = items;
    items[spans->count++] = span;
    return 0;
}

int grid_fill_spans(grid_t *grid, const grid_spans_t *spans)
{
    for (size_t i = 0; i < spans->count; i++) {
        grid_span_t span = spans->items[i];
        if (grid_fill_down(grid, span.column, span.first, span.last) != 0) {
            return -1;
        }
    }
    return 0;
}
