/* An OpenDocument spreadsheet. All its sheets are in one part, which is read once. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "registry/files/workbook/formats.h"
#include "registry/files/workbook/xml.h"

typedef struct {
    const char *style;   /* the one being defined */
    const char **hiding; /* the styles that hide a sheet */
    size_t hiding_count;
    grid_t *grid;    /* the sheet being read */
    int table_depth; /* a drawing may hold a table too */
    grid_spans_t spans;
    size_t row, row_repeats, column, cell_repeats;
    char type; /* the first letter of the cell's value-type, or 0 */
    char value[NUMBER_TEXT_SIZE];
    bool has_formula;
    size_t paragraphs;
} ods_reader_t;

/* A count that is 1 when absent. A sheet ends with a million blank rows in one element. */
static size_t count_of(const char **attributes, const char *name)
{
    size_t count = strtoul(xml_attribute(attributes, name), NULL, 10);
    return count == 0 ? 1 : count > GRID_MAX_ROWS ? GRID_MAX_ROWS : count;
}

static int note_hiding_style(xml_walk_t *walk, ods_reader_t *reader)
{
    if (reader->style == NULL || reader->hiding_count == BOOK_MAX_SHEETS) {
        return 0;
    }
    const char **hiding = scratch_grow(walk->book->source->scratch, (void *)reader->hiding,
                                       reader->hiding_count, sizeof(*hiding));
    if (hiding == NULL) {
        return -1;
    }
    reader->hiding = hiding;
    hiding[reader->hiding_count++] = reader->style;
    return 0;
}

static int open_table(xml_walk_t *walk, ods_reader_t *reader, const char **attributes)
{
    source_file_t *source = walk->book->source;
    book_sheet_t *sheet = book_add_sheet(walk->book, xml_keep(walk, attributes, "name"));
    grid_t *grid = scratch_array(source->scratch, 1, sizeof(*grid));
    if (sheet == NULL || grid == NULL) {
        return -1;
    }
    for (size_t i = 0; i < reader->hiding_count; i++) {
        sheet->hidden |= strcmp(reader->hiding[i], xml_attribute(attributes, "style-name")) == 0;
    }
    /* The sheets are all in memory together, so they share the limits. */
    if (reader->grid != NULL) {
        grid->cell_count = reader->grid->cell_count;
        grid->text_size = reader->grid->text_size;
    }
    grid->source = source;
    grid->ragged = true;
    sheet->grid = reader->grid = grid;
    reader->spans = (grid_spans_t){0};
    reader->row = 1;
    return 0;
}

static int open_cell(xml_walk_t *walk, ods_reader_t *reader, const char **attributes)
{
    /* Of two attributes called value-type, the standard's comes first. */
    char type = xml_attribute(attributes, "value-type")[0];
    const char *name = type == 'd'   ? "date-value"
                       : type == 't' ? "time-value"
                       : type == 'b' ? "boolean-value"
                                     : "value";
    snprintf(reader->value, sizeof(reader->value), "%s", xml_attribute(attributes, name));
    reader->type = type;
    reader->has_formula = xml_attribute(attributes, "formula")[0] != '\0';
    reader->cell_repeats = count_of(attributes, "number-columns-repeated");
    reader->paragraphs = 0;
    walk->length = 0;
    size_t rows = count_of(attributes, "number-rows-spanned");
    grid_span_t span = {reader->column, reader->row, reader->row + rows - 1};
    return grid_spans_add(&reader->spans, walk->book->source, span);
}

static int open_in_table(xml_walk_t *walk, ods_reader_t *reader, const char *name,
                         const char **attributes)
{
    if (strcmp(name, "table-cell") == 0 || strcmp(name, "covered-table-cell") == 0) {
        return open_cell(walk, reader, attributes);
    }
    if (strcmp(name, "table-row") == 0) {
        reader->row_repeats = count_of(attributes, "number-rows-repeated");
        reader->column = 0;
    } else if (strcmp(name, "line-break") == 0 ||
               (strcmp(name, "p") == 0 && reader->paragraphs++ > 0)) {
        return xml_append(walk, "\n", 1);
    } else if (strcmp(name, "s") == 0 || strcmp(name, "tab") == 0) {
        for (size_t left = count_of(attributes, "c"); left > 0; left--) {
            if (xml_append(walk, " ", 1) != 0) {
                return -1;
            }
        }
    }
    return 0;
}

static int open_element(xml_walk_t *walk, const char *name, const char **attributes)
{
    ods_reader_t *reader = walk->state;
    if (strcmp(name, "table") == 0) {
        return reader->table_depth++ == 0 ? open_table(walk, reader, attributes) : 0;
    }
    if (reader->table_depth == 1) {
        return open_in_table(walk, reader, name, attributes);
    }
    if (strcmp(name, "style") == 0) {
        reader->style = xml_keep(walk, attributes, "name");
    } else if (strcmp(name, "table-properties") == 0 &&
               strcmp(xml_attribute(attributes, "display"), "false") == 0) {
        return note_hiding_style(walk, reader);
    }
    return 0;
}

/* Whether a number is shown as an identifier or an error, and not as a quantity in some locale. */
static bool shows_more_than_value(const char *shown)
{
    return shown[0] == '#' || (strpbrk(shown, ".,%") == NULL &&
                               (shown[0] == '0' || isalpha((unsigned char)shown[0]) ||
                                (isdigit((unsigned char)shown[0]) && strchr(shown, '-') != NULL)));
}

static const char *cell_text(const ods_reader_t *reader, const char *shown,
                             char number[NUMBER_TEXT_SIZE])
{
    const char *value = reader->value;
    if (value[0] == '\0' || reader->type == 's') {
        bool has_result = reader->type != '\0' || reader->paragraphs > 0;
        return reader->has_formula && !has_result ? WORKBOOK_NO_RESULT : shown;
    }
    if (reader->type == 'd' || reader->type == 't') {
        return number_show_iso(value, number);
    }
    if (reader->type == 'b') {
        return strcmp(value, "true") == 0 ? "TRUE" : "FALSE";
    }
    return strchr(value, '.') == NULL && shows_more_than_value(shown)
               ? shown
               : number_show_digits(value, (number_style_t){0}, false, number);
}

static int close_cell(xml_walk_t *walk, ods_reader_t *reader)
{
    char number[NUMBER_TEXT_SIZE];
    const char *text = cell_text(reader, xml_text(walk), number);
    size_t length = strlen(text);
    for (size_t i = 0; i < reader->cell_repeats && i <= GRID_MAX_COLUMNS && length > 0; i++) {
        if (grid_put(reader->grid, reader->row, reader->column + i, text, length) != 0) {
            return -1;
        }
    }
    reader->column += reader->cell_repeats;
    return 0;
}

static int close_row(ods_reader_t *reader)
{
    grid_t *grid = reader->grid;
    size_t count = grid->open_count;
    for (size_t i = 0; i < reader->row_repeats && count > 0; i++) {
        grid->open_count = count;
        if (grid_end_row(grid, reader->row + i) != 0) {
            return -1;
        }
    }
    reader->row += reader->row_repeats;
    return 0;
}

static int close_element(xml_walk_t *walk, const char *name)
{
    ods_reader_t *reader = walk->state;
    if (strcmp(name, "table") == 0) {
        return --reader->table_depth == 0 ? grid_fill_spans(reader->grid, &reader->spans) : 0;
    }
    if (reader->table_depth != 1) {
        return 0;
    }
    if (strcmp(name, "table-cell") == 0 || strcmp(name, "covered-table-cell") == 0) {
        return close_cell(walk, reader);
    }
    return strcmp(name, "table-row") == 0 ? close_row(reader) : 0;
}

static int read_sheet(workbook_t *book, const book_sheet_t *sheet, grid_t *grid)
{
    (void)book;
    *grid = *sheet->grid;
    return 0;
}

int ods_open(workbook_t *book)
{
    ods_reader_t reader = {0};
    xml_walk_t walk = {.book = book,
                       .state = &reader,
                       .open = open_element,
                       .close = close_element,
                       .text_elements = "ph",
                       .skipped = "annotation"};
    book->format = "ods";
    book->read = read_sheet;
    return xml_walk(&walk, "content.xml");
}
