/* A file's cells as UTF-8 text, whatever the file's format was. */
#ifndef REGISTRY_FILES_GRID_H
#define REGISTRY_FILES_GRID_H

#include "base/result.h"
#include "registry/files/source_file.h"

enum {
    GRID_MAX_FILE = 128 << 20,
    GRID_MAX_UNPACKED = 512 << 20,
    GRID_MAX_ROWS = 2000000,
    GRID_MAX_COLUMNS = 1000,
    GRID_MAX_CELLS = 30000000,
    GRID_MAX_CELL = 64 << 10,
};

/* A row with something in it. Blank cells at its end are left out of `count` but not `width`. */
typedef struct {
    const char **cells;
    uint32_t number; /* as a spreadsheet program shows it */
    uint16_t count;
    uint16_t width;
} grid_row_t;

/* Zero it and set `source`, which holds the memory and hears of every failure. */
typedef struct {
    source_file_t *source;
    grid_row_t *rows;
    size_t row_count;
    size_t cell_count, text_size;
    size_t row_limit; /* if not 0, readers stop here: enough to look for a header */
    bool ragged;      /* a row's length says nothing, as in a workbook */
    const char *open[GRID_MAX_COLUMNS];
    size_t open_count;
    size_t open_width;
} grid_t;

/*
 * Sets a cell of the row being read, from left to right. The text is copied without its outer
 * spaces and its formula guard. Line breaks at its ends stay, since they line up a cell's several
 * meetings with those of the next. Returns 0, or -1 past a limit.
 */
MUST_CHECK int grid_put(grid_t *grid, size_t row, size_t column, const char *text, size_t length);

/* Ends the row being read. Returns 0, or -1 past a limit. */
MUST_CHECK int grid_end_row(grid_t *grid, size_t row);

/* Repeats a cell in the rows below it, as far as row `last`. Returns 0, or -1 past a limit. */
MUST_CHECK int grid_fill_down(grid_t *grid, size_t column, size_t first, size_t last);

/* A cell that is merged down several rows, for a reader that meets it before those rows. */
typedef struct {
    size_t column, first, last;
} grid_span_t;

/* All zero is empty. */
typedef struct {
    grid_span_t *items;
    size_t count;
} grid_spans_t;

/* Keeps the span, if it has more than one row. Returns 0, or -1 past a limit. */
MUST_CHECK int grid_spans_add(grid_spans_t *spans, source_file_t *source, grid_span_t span);

/* grid_fill_down() for each. */
MUST_CHECK int grid_fill_spans(grid_t *grid, const grid_spans_t *spans);

bool grid_is_full(const grid_t *grid);

/* The cell's text, which is "" beyond the end of the row. */
const char *grid_cell(const grid_row_t *row, size_t column);

/* A spreadsheet's name for a column: A, B, ... AA. */
void grid_column_letter(size_t column, char letter[4]);

#endif
