#include "registry/import/columns/error_cells.h"

#include <string.h>

#include "registry/files/chars.h"
#include "registry/files/workbook/workbook.h"

/* A CSV file has them too, in the language of the Excel that saved it. */
static bool is_error(const sheet_t *sheet, const char *cell)
{
    size_t word = strspn(cell + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0_/¡¿");
    if (word >= 3 && cell[1] != '0' && chars_in_list(cell + 1 + word, "!|?")) {
        return true;
    }
    /* A catalog's export may write #N/A for "none"; in a workbook it is a look-up that failed. */
    return chars_in_list(cell, "#N/A|#NV|#N/D|#N/B|#NAME?|#GETTING_DATA") &&
           (sheet->ragged || sheet->table != TABLE_SECTIONS);
}

/* A column of nothing but errors does not look like what its header says, so it has no role. */
static bool matters(const sheet_t *sheet, size_t column)
{
    bool wanted = sheet_role_of(sheet, column) != ROLE_COUNT;
    for (column_role_t role = 0; !wanted && role < ROLE_COUNT; role++) {
        wanted = sheet->ranks[column][role] >= RANK_STRONG && !sheet_has(sheet, role) &&
                 sheet->bindings[role].rank == RANK_NONE;
    }
    return wanted;
}

int sheet_check_error_cells(sheet_t *sheet)
{
    int result = 0;
    for (const grid_row_t *row = sheet->rows; row < sheet->rows + sheet->row_count; row++) {
        for (size_t i = 0; i < row->count && i < sheet->column_count; i++) {
            const char *cell = row->cells[i];
            if (cell[0] != '#' || !is_error(sheet, cell) || !matters(sheet, i)) {
                continue;
            }
            char letter[4];
            grid_column_letter(i, letter);
            bool unsaved = strcmp(cell, WORKBOOK_NO_RESULT) == 0;
            result = report_error(
                sheet->report, row->number, sheet->columns[i].header, NULL, "cell %s%u %s%s",
                letter, row->number,
                unsaved ? "has a formula whose result was not saved; open the file in a "
                          "spreadsheet program and save it again"
                        : "has no value, only the error ",
                unsaved ? "" : cell);
        }
    }
    return result;
}
