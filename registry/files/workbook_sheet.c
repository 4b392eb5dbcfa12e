/* One sheet of an xlsx file into a grid. */
#include "registry/files/workbook.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "registry/files/workbook_xml.h"

enum {
    DAY_SECONDS = 86400,
    EPOCH_1900 = 25569,
    EPOCH_1904 = 24107,
    LAST_DAY = 2958465
};

typedef enum {
    KIND_NUMBER,
    KIND_SHARED,
    KIND_BOOLEAN,
    KIND_TEXT
} cell_kind_t;

typedef struct {
    grid_t *grid;
    size_t row;
    size_t column;
    size_t style;
    cell_kind_t kind;
    size_t text_size;
} cell_cursor_t;

static void format_moment(const workbook_t *book, double serial, char *text, size_t size)
{
    int64_t seconds = (int64_t)(serial * DAY_SECONDS + 0.5);
    time_t moment = seconds - (int64_t)(book->from_1904 ? EPOCH_1904 : EPOCH_1900) * DAY_SECONDS;
    struct tm civil;
    gmtime_r(&moment, &civil);
    if (seconds < DAY_SECONDS) {
        strftime(text, size, "%H:%M:%S", &civil);
    } else if (seconds % DAY_SECONDS == 0) {
        strftime(text, size, "%Y-%m-%d", &civil);
    } else {
        strftime(text, size, "%Y-%m-%d %H:%M:%S", &civil);
    }
}

/* A number as its cell shows it. The file has 17 digits of it, of which Excel shows 15. */
static const char *format_number(const workbook_t *book, const cell_cursor_t *cursor,
                                 const char *raw, char *text, size_t size)
{
    number_style_t style = {0};
    if (cursor->style < book->style_count) {
        style = book->styles[cursor->style];
    }
    char *end = NULL;
    double value = strtod(raw, &end);
    bool digits_only = raw[strspn(raw, "0123456789")] == '\0';
    if (end == raw || *end != '\0') {
        return raw;
    }
    if ((style.date || style.time) && value >= 0 && value <= LAST_DAY) {
        format_moment(book, value, text, size);
    } else if (digits_only && strlen(raw) >= (size_t)style.zeros) {
        return raw;
    } else {
        snprintf(text, size, "%0*.15g", style.zeros, value);
    }
    return text;
}

static int put_cell(xml_walk_t *walk, cell_cursor_t *cursor)
{
    workbook_t *book = walk->book;
    char number[40];
    const char *text = xml_text(walk);
    if (text[0] != '\0' && cursor->kind == KIND_SHARED) {
        size_t index = strtoul(text, NULL, 10);
        if (index >= book->string_count) {
            return source_fail_at(book->source, cursor->row, NULL,
                                  "the workbook is damaged: a cell's text is missing");
        }
        text = book->strings[index];
    } else if (text[0] != '\0' && cursor->kind == KIND_BOOLEAN) {
        text = text[0] == '0' ? "FALSE" : "TRUE";
    } else if (cursor->kind == KIND_NUMBER) {
        text = format_number(book, cursor, text, number, sizeof(number));
    }
    /* A shared string counts each time it is used, or a small file could fill all memory. */
    size_t length = strlen(text);
    cursor->text_size += length;
    if (cursor->text_size > GRID_MAX_UNPACKED) {
        return source_fail(book->source, "the sheet holds more than the limit of %d MiB of text",
                           GRID_MAX_UNPACKED >> 20);
    }
    return grid_put(cursor->grid, cursor->row, cursor->column++, text, length);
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
    if (type[0] == '\0' || strcmp(type, "n") == 0) {
        cursor->kind = KIND_NUMBER;
    } else if (strcmp(type, "s") == 0) {
        cursor->kind = KIND_SHARED;
    } else {
        cursor->kind = strcmp(type, "b") == 0 ? KIND_BOOLEAN : KIND_TEXT;
    }
}

static void open_in_sheet(xml_walk_t *walk, const char *name, const char **attributes)
{
    cell_cursor_t *cursor = walk->state;
    if (strcmp(name, "c") == 0) {
        walk->length = 0;
        open_cell(cursor, attributes);
    } else if (strcmp(name, "row") == 0) {
        size_t number = strtoul(xml_attribute(attributes, "r"), NULL, 10);
        cursor->row = number > 0 ? number : cursor->row + 1;
        cursor->column = 0;
    } else if (strcmp(name, "mergeCell") == 0) {
        walk->failed = merge_cells(cursor->grid, xml_attribute(attributes, "ref")) != 0;
    }
}

static void close_in_sheet(xml_walk_t *walk, const char *name)
{
    cell_cursor_t *cursor = walk->state;
    if (strcmp(name, "c") == 0) {
        walk->failed = put_cell(walk, cursor) != 0;
    } else if (strcmp(name, "row") == 0) {
        walk->failed = grid_end_row(cursor->grid, cursor->row) != 0;
        walk->done = grid_is_full(cursor->grid);
    }
}

int workbook_read(workbook_t *book, size_t sheet, grid_t *grid)
{
    cell_cursor_t cursor = {.grid = grid};
    xml_walk_t walk = {
        .book = book, .state = &cursor, .open = open_in_sheet, .close = close_in_sheet};
    grid->ragged = true;
    return xml_walk(&walk, book->sheets[sheet].path, true);
}
