#include "registry/import/columns/layout.h"

#include <string.h>

#include "registry/import/columns/head.h"
#include "registry/import/tally.h"

/* The header on one line, and told apart from any other of the same name. */
static const char *unique_header(sheet_t *sheet, size_t column, const char *cell)
{
    const char *letter = sheet->columns[column].letter;
    if (cell[0] == '\0') {
        return scratch_format(sheet->scratch, "column %s", letter);
    }
    const char *header = scratch_trim(sheet->scratch, cell, strlen(cell));
    for (char *at = strpbrk(header, "\n\t"); at != NULL; at = strpbrk(at, "\n\t")) {
        *at = ' ';
    }
    for (size_t i = 0; i < column; i++) {
        if (sheet->columns[i].header != NULL && strcmp(sheet->columns[i].header, header) == 0) {
            return scratch_format(sheet->scratch, "%s (%s)", header, letter);
        }
    }
    return header;
}

static bool repeats_header(const grid_row_t *row, const grid_row_t *header)
{
    for (size_t i = 0; i < header->count; i++) {
        if (strcmp(grid_cell(row, i), header->cells[i]) != 0) {
            return false;
        }
    }
    return header->count > 0;
}

/* Keeps the rows below the header, but not its repeats at the top of each printed page. */
static void take_rows(sheet_t *sheet, grid_t *grid, size_t first)
{
    grid_row_t header = sheet->header;
    sheet->rows = grid->rows + first;
    sheet->column_count = header.count;
    sheet->ragged = grid->ragged || header.count == 0;
    for (size_t i = first; i < grid->row_count; i++) {
        grid_row_t row = grid->rows[i];
        if (repeats_header(&row, &header)) {
            continue;
        }
        row.width = grid->ragged || row.width >= header.count ? UINT16_MAX : row.width;
        sheet->rows[sheet->row_count++] = row;
        if (row.count > sheet->column_count && (sheet->ragged || row.count <= header.width)) {
            sheet->column_count = row.count;
        }
    }
}

static int take_columns(sheet_t *sheet, const grid_row_t *header)
{
    sheet->columns = scratch_array(sheet->scratch, sheet->column_count, sizeof(*sheet->columns));
    sheet->ranks = scratch_array(sheet->scratch, sheet->column_count, sizeof(*sheet->ranks));
    if (sheet->columns == NULL || sheet->ranks == NULL) {
        return -1;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        const char *cell = grid_cell(header, column);
        bool used = cell[0] != '\0';
        for (size_t i = 0; !used && i < sheet->row_count; i++) {
            used = grid_cell(&sheet->rows[i], column)[0] != '\0';
        }
        grid_column_letter(column, sheet->columns[column].letter);
        if (used) {
            sheet->columns[column].header = unique_header(sheet, column, cell);
            header_rank(cell, sheet->table, sheet->ranks[column]);
            header_hint(cell, sheet->table, sheet->ranks[column]);
        }
    }
    return 0;
}

/* In an export, which begins with a standard name, such a mark is the text itself. */
static void expand_dittos(sheet_t *sheet)
{
    tally_t dittos = {0};
    if (chars_in_list(grid_cell(&sheet->header, 0), "section|student")) {
        return;
    }
    for (size_t i = 1; i < sheet->row_count; i++) {
        grid_row_t *row = &sheet->rows[i];
        bool found = false;
        for (size_t column = 0; column < row->count; column++) {
            if (chars_in_list(row->cells[column], "\"|〃|同上")) {
                row->cells[column] = grid_cell(row - 1, column);
                found = true;
            }
        }
        if (found) {
            tally_add(&dittos, row);
        }
    }
    tally_warn(&dittos, sheet->report, "a ditto mark is taken as the cell above it");
}

int sheet_lay_out(sheet_t *sheet, grid_t *grid, size_t header)
{
    size_t first = 0;
    if (sheet_find_head(sheet, grid, header, &first) != 0) {
        return -1;
    }
    sheet->report->header_row = sheet->header.number;
    take_rows(sheet, grid, first);
    expand_dittos(sheet);
    return take_columns(sheet, &sheet->header);
}
