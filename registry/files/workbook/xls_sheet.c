/* One sheet of an xls file into a grid. Its rows may come in any order, so cells are gathered and
 * sorted first. */
#include <stdlib.h>
#include <string.h>

#include "registry/files/workbook/biff.h"
#include "registry/files/workbook/formats.h"

typedef struct {
    size_t row, column; /* the row from 1 */
    const char *text;
    bool is_formula;
} xls_cell_t;

typedef struct {
    biff_t biff;
    xls_cell_t *cells;
    size_t cell_count;
    grid_spans_t spans;
} gatherer_t;

/* What a formula's result is, where its last two bytes say that it is no number. */
enum {
    RESULT_TEXT,
    RESULT_FLAG,
    RESULT_ERROR,
    RESULT_BLANK
};

static const char *show_double(biff_t *biff, double value, size_t style)
{
    char text[NUMBER_TEXT_SIZE];
    number_show(value, book_style(biff->book, style), biff->book->from_1904, text);
    return scratch_copy(biff->book->source->scratch, text, strlen(text));
}

static double double_of(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof(value));
    return value;
}

/* Thirty bits of an integer or of a double's top, perhaps in hundredths. */
static double short_number_of(uint64_t bits)
{
    uint32_t top = (uint32_t)bits & ~3U;
    double value = bits & 2 ? (double)(int32_t)top / 4 : double_of((uint64_t)top << 32);
    return bits & 1 ? value / 100 : value;
}

static const char *show_flag_or_error(uint64_t value, bool is_error)
{
    static const char *const errors[] = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!",
                                         "#NAME?", "#NUM!",   "#N/A"};
    if (!is_error) {
        return value != 0 ? "TRUE" : "FALSE";
    }
    /* The codes run 0, 7, 15, 23, 29, 36, 42. */
    return errors[value < 42 ? value / 7 : 6];
}

static const char *show_result(biff_t *biff, uint64_t bits, size_t style)
{
    if (bits >> 48 != 0xFFFF) {
        return show_double(biff, double_of(bits), style);
    }
    uint64_t kind = bits & 0xFF;
    if (kind == RESULT_FLAG || kind == RESULT_ERROR) {
        return show_flag_or_error(bits >> 16 & 0xFF, kind == RESULT_ERROR);
    }
    /* Text follows in a record of its own, which replaces this. */
    return kind == RESULT_BLANK ? "" : WORKBOOK_NO_RESULT;
}

static const char *take_value(biff_t *biff, size_t row)
{
    size_t style = biff_take(biff, 2);
    switch (biff->type) {
    case BIFF_SHARED_TEXT:
        return book_string(biff->book, biff_take(biff, 4), row);
    case BIFF_NUMBER:
        return show_double(biff, double_of(biff_take(biff, 8)), style);
    case BIFF_SHORT_NUMBER:
    case BIFF_SHORT_NUMBERS:
        return show_double(biff, short_number_of(biff_take(biff, 4)), style);
    case BIFF_FORMULA:
        return show_result(biff, biff_take(biff, 8), style);
    case BIFF_FLAG_OR_ERROR: {
        uint64_t value = biff_take(biff, 1);
        return show_flag_or_error(value, biff_take(biff, 1) != 0);
    }
    default:
        return biff_take_text(biff, 2);
    }
}

static int gather_cells(gatherer_t *gatherer)
{
    biff_t *biff = &gatherer->biff;
    size_t row = biff_take(biff, 2) + 1;
    size_t column = biff_take(biff, 2);
    do {
        const char *text = take_value(biff, row);
        xls_cell_t *cells = scratch_grow(biff->book->source->scratch, gatherer->cells,
                                         gatherer->cell_count, sizeof(*cells));
        if (text == NULL || cells == NULL) {
            return -1;
        }
        gatherer->cells = cells;
        cells[gatherer->cell_count++] =
            (xls_cell_t){row, column++, text, biff->type == BIFF_FORMULA};
    } while (biff->type == BIFF_SHORT_NUMBERS && biff->end - biff->at > 2 && !biff->damaged);
    return 0;
}

static int gather_merged(gatherer_t *gatherer)
{
    biff_t *biff = &gatherer->biff;
    for (size_t count = biff_take(biff, 2); count > 0 && !biff->damaged; count--) {
        uint64_t range = biff_take(biff, 8);
        grid_span_t span = {range >> 32 & 0xFFFF, (range & 0xFFFF) + 1, (range >> 16 & 0xFFFF) + 1};
        if (grid_spans_add(&gatherer->spans, biff->book->source, span) != 0) {
            return -1;
        }
    }
    return 0;
}

static int gather_record(gatherer_t *gatherer)
{
    switch (gatherer->biff.type) {
    case BIFF_SHARED_TEXT:
    case BIFF_TEXT:
    case BIFF_RICH_TEXT:
    case BIFF_NUMBER:
    case BIFF_SHORT_NUMBER:
    case BIFF_SHORT_NUMBERS:
    case BIFF_FORMULA:
    case BIFF_FLAG_OR_ERROR:
        return gather_cells(gatherer);
    case BIFF_FORMULA_TEXT:
        if (gatherer->cell_count > 0) {
            gatherer->cells[gatherer->cell_count - 1].text = biff_take_text(&gatherer->biff, 2);
        }
        return 0;
    case BIFF_MERGED:
        return gather_merged(gatherer);
    default:
        return 0;
    }
}

static int compare_places(const void *left, const void *right)
{
    const xls_cell_t *a = left;
    const xls_cell_t *b = right;
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row)
                            : (a->column > b->column) - (a->column < b->column);
}

/* A program that cannot calculate gives every formula a blank result. */
static void mark_unsaved_results(xls_cell_t *cells, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (cells[i].is_formula && cells[i].text[0] != '\0') {
            return;
        }
    }
    for (size_t i = 0; i < count; i++) {
        cells[i].text = cells[i].is_formula ? WORKBOOK_NO_RESULT : cells[i].text;
    }
}

static int put_cells(gatherer_t *gatherer, grid_t *grid)
{
    xls_cell_t *cells = gatherer->cells;
    size_t count = gatherer->cell_count;
    if (count > 0) {
        qsort(cells, count, sizeof(*cells), compare_places);
    }
    for (size_t i = 0; i < count && !grid_is_full(grid); i++) {
        const xls_cell_t *cell = &cells[i];
        bool ends_row = i + 1 == count || cell[1].row != cell->row;
        if (grid_put(grid, cell->row, cell->column, cell->text, strlen(cell->text)) != 0 ||
            (ends_row && grid_end_row(grid, cell->row) != 0)) {
            return -1;
        }
    }
    return grid_fill_spans(grid, &gatherer->spans);
}

int xls_read_sheet(workbook_t *book, const book_sheet_t *sheet, grid_t *grid)
{
    gatherer_t gatherer = {.biff = {.book = book, .end = sheet->offset}};
    biff_t *biff = &gatherer.biff;
    /* A chart lies between a beginning and an end of its own, and has cells too. */
    int depth = 0;
    do {
        if (biff_next(biff) != 0 || (depth == 1 && gather_record(&gatherer) != 0)) {
            return -1;
        }
        depth += (biff->type == BIFF_BEGIN) - (biff->type == BIFF_END);
    } while (depth > 0);
    /* Sheets could share their records, so each reading counts against the limit. */
    book->unpacked += biff->end - sheet->offset;
    if (biff->type != BIFF_END || book->unpacked > GRID_MAX_UNPACKED) {
        return source_fail(book->source,
                           "the xls workbook is damaged: a sheet is not in its place");
    }
    if (book->uncalculated) {
        mark_unsaved_results(gatherer.cells, gatherer.cell_count);
    }
    return put_cells(&gatherer, grid);
}
