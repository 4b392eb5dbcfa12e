#include "registry/import/columns/column.h"

#include <string.h>

enum {
    FIT_SAMPLE = 200
};

bool sheet_column_fits(const sheet_t *sheet, size_t column, bool (*fits)(const char *value))
{
    size_t seen = 0;
    size_t passed = 0;
    for (size_t i = 0; i < sheet->row_count && seen < FIT_SAMPLE; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        char line[CELL_SHORT];
        cell += strspn(cell, "\n");
        size_t length = strcspn(cell, "\n;");
        length = length < CELL_SHORT ? length : CELL_SHORT - 1;
        *(char *)mempcpy(line, cell, length) = '\0';
        if (length > 0 && !cell_is_absent(line)) {
            seen++;
            passed += fits(line);
        }
    }
    return passed * 2 >= seen;
}

bool sheet_column_has(const sheet_t *sheet, size_t column, bool (*fits)(const char *value))
{
    const char *previous = "";
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        if (cell[0] != '\0' && strcmp(cell, previous) != 0 && fits(cell)) {
            return true;
        }
        previous = cell;
    }
    return false;
}

size_t sheet_column_filled(const sheet_t *sheet, size_t column)
{
    size_t filled = 0;
    for (size_t i = 0; i < sheet->row_count; i++) {
        filled += grid_cell(&sheet->rows[i], column)[0] != '\0';
    }
    return filled;
}

bool sheet_columns_agree(const sheet_t *sheet, size_t a, size_t b)
{
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *left = grid_cell(&sheet->rows[i], a);
        const char *right = grid_cell(&sheet->rows[i], b);
        int times[2];
        if (strcasecmp(left, right) != 0 &&
            (cell_time(left, &times[0]) != 0 || cell_time(right, &times[1]) != 0 ||
             times[0] != times[1])) {
            return false;
        }
    }
    return true;
}

bool sheet_header_holds(const sheet_t *sheet, size_t column, const char *parts)
{
    char key[CELL_SHORT];
    header_key(grid_cell(&sheet->header, column), key);
    return cell_holds_any(key, parts);
}

bool sheet_is_unread(const sheet_t *sheet, size_t column)
{
    return sheet->columns[column].header != NULL && sheet->columns[column].field == NULL &&
           !sheet->filtered[column] && sheet_role_of(sheet, column) == ROLE_COUNT;
}

void sheet_offer_column(sheet_t *sheet, column_role_t role, size_t column)
{
    const char *header = column != NO_COLUMN ? sheet->columns[column].header : "";
    report_offer(sheet->report, "map",
                 scratch_format(sheet->scratch, "%s=%s", roles[role].name, header), NULL);
}

static const char *list_headers(sheet_t *sheet)
{
    const char *list = "";
    for (size_t i = 0; i < sheet->column_count && strlen(list) < 1000; i++) {
        const char *header = sheet->columns[i].header;
        if (header != NULL) {
            list = scratch_join(sheet->scratch, list, ", ", report_excerpt(sheet->report, header));
        }
    }
    return list;
}

int sheet_find_column(sheet_t *sheet, const char *name, size_t *found)
{
    char wanted[CELL_SHORT];
    char key[CELL_SHORT];
    size_t by_key = NO_COLUMN;
    size_t by_letter = NO_COLUMN;
    size_t keys = 0;
    header_key(name, wanted);
    for (size_t i = 0; i < sheet->column_count; i++) {
        const report_column_t *column = &sheet->columns[i];
        if (column->header == NULL) {
            continue;
        }
        if (strcmp(column->header, name) == 0) {
            *found = i;
            return 0;
        }
        header_key(column->header, key);
        if (strcmp(key, wanted) == 0) {
            by_key = i;
            keys++;
        }
        by_letter = strcmp(column->letter, name) == 0 ? i : by_letter;
    }
    if (keys != 1 && by_letter == NO_COLUMN) {
        return report_fail(sheet->report, "the file has no column \"%s\"; it has %s", name,
                           list_headers(sheet));
    }
    *found = keys == 1 ? by_key : by_letter;
    return 0;
}
