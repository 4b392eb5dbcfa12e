/* One sheet of an xlsx file into a grid. */
#include <stdlib.h>
#include <string.h>

#include "registry/files/workbook/formats.h"
#include "registry/files/workbook/xml.h"

typedef enum {
    KIND_NUMBER,
    KIND_SHARED,
    KIND_BOOLEAN,
    KIND_DATE,
    KIND_ERROR,
    KIND_TEXT
} cell_kind_t;

typedef struct {
    grid_t *grid;
    size_t row;
    size_t column;
    size_t style;
    cell_kind_t kind;
    bool has_formula, has_value;
} cell_cursor_t;

/* Programs that cannot calculate save a formula with no value, or with 0 and a note for Excel. */
static bool lacks_result(const workbook_t *book, const cell_cursor_t *cursor, const char *raw)
{
    if (!cursor->has_formula || (cursor->kind == KIND_TEXT && cursor->has_value)) {
        return false;
    }
    return raw[0] == '\0' ||
           (book->uncalculated && cursor->kind == KIND_NUMBER && strcmp(raw, "0") == 0);
}

/* NULL if the workbook is damaged. */
static const char *cell_text(workbook_t *book, const cell_cursor_t *cursor, const char *raw,
                             char number[NUMBER_TEXT_SIZE])
{
    if (lacks_result(book, cursor, raw)) {
        return WORKBOOK_NO_RESULT;
    }
    if (cursor->kind == KIND_ERROR) {
        return raw[0] == '#' ? raw : "#VALUE!";
    }
    switch (raw[0] != '\0' ? cursor->kind : KIND_TEXT) {
    case KIND_NUMBER:
        return number_show_digits(raw, book_style(book, cursor->style), book->from_1904, number);
    case KIND_SHARED:
        return book_string(book, strtoul(raw, NULL, 10), cursor->row);
    case KIND_BOOLEAN:
        return raw[0] == '0' || raw[0] == 'f' ? "FALSE" : "TRUE";
    case KIND_DATE:
        return number_show_iso(raw, number);
    default:
        return raw;
    }
}

static int put_cell(xml_walk_t *walk, cell_cursor_t *cursor)
{
    char number[NUMBER_TEXT_SIZE];
    const char *text = cell_text(walk->book, cursor, xml_unescaped_text(walk), number);
    return text != NULL ? grid_put(cursor->grid, cursor->row, cursor->column++, text, strlen(text))
                        : -1;
}

/* Steps over the letters of a reference such as `AB12`. Column A is 1. */
static size_t take_column(const char **reference)
{
    size_t column = 0;
    for (int i = 0; i < 3 && **reference >= 'A' && **reference <= 'Z'; i++) {
        column = column * 26 + (size_t)(*(*reference)++ - 'A') + 1;
    }
    return column;
}

/* A cell merged down several rows, such as a course over its sections, belongs to each of them. */
static int merge_cells(grid_t *grid, const char *range)
{
    char *rest = NULL;
    size_t column = take_column(&range);
    size_t first = strtoul(range, &rest, 10);
    if (column == 0 || *rest != ':') {
        return 0;
    }
    range = rest + 1;
    take_column(&range);
    return grid_fill_down(grid, column - 1, first, strtoul(range, NULL, 10));
}

static void open_cell(cell_cursor_t *cursor, const char **attributes)
{
    const char *type = xml_attribute(attributes, "t");
    const char *reference = xml_attribute(attributes, "r");
    size_t column = take_column(&reference);
    cursor->column = column > 0 ? column - 1 : cursor->column;
    cursor->style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
    cursor->has_formula = cursor->has_value = false;
    cursor->kind = type[0] == '\0' || strcmp(type, "n") == 0 ? KIND_NUMBER
                   : strcmp(type, "s") == 0                  ? KIND_SHARED
                   : strcmp(type, "b") == 0                  ? KIND_BOOLEAN
                   : strcmp(type, "d") == 0                  ? KIND_DATE
                   : strcmp(type, "e") == 0                  ? KIND_ERROR
                                                             : KIND_TEXT;
}

static int open_in_sheet(xml_walk_t *walk, const char *name, const char **attributes)
{
    cell_cursor_t *cursor = walk->state;
    if (strcmp(name, "c") == 0) {
        walk->length = 0;
        open_cell(cursor, attributes);
    } else if (strcmp(name, "v") == 0 || strcmp(name, "t") == 0) {
        cursor->has_value = true;
    } else if (strcmp(name, "f") == 0) {
        cursor->has_formula = true;
    } else if (strcmp(name, "row") == 0) {
        size_t number = strtoul(xml_attribute(attributes, "r"), NULL, 10);
        cursor->row = number > 0 ? number : cursor->row + 1;
        cursor->column = 0;
    } else if (strcmp(name, "mergeCell") == 0) {
        return merge_cells(cursor->grid, xml_attribute(attributes, "ref"));
    }
    return 0;
}

static int close_in_sheet(xml_walk_t *walk, const char *name)
{
    cell_cursor_t *cursor = walk->state;
    if (strcmp(name, "row") != 0) {
        return strcmp(name, "c") == 0 ? put_cell(walk, cursor) : 0;
    }
    int result = grid_end_row(cursor->grid, cursor->row);
    walk->done = grid_is_full(cursor->grid);
    return result;
}

int xlsx_read_sheet(workbook_t *book, const book_sheet_t *sheet, grid_t *grid)
{
    cell_cursor_t cursor = {.grid = grid};
    xml_walk_t walk = {
        .book = book, .state = &cursor, .open = open_in_sheet, .close = close_in_sheet, XLSX_TEXT};
    return xml_walk(&walk, sheet->path);
}
