/* From a file's bytes to a header and rows: the format, the separator or sheet, the header row. */
#include "registry/import/columns/sheet.h"

#include <stdlib.h>
#include <string.h>

/* How far down a header is looked for, and how many known headers end the search. */
enum {
    HEADER_DEPTH = 60,
    SURE_HEADER = 4
};

typedef struct {
    size_t row;   /* its index in the grid */
    size_t known; /* how many of its cells are known headers */
    size_t count; /* how many cells it has */
} header_t;

static bool is_mapped(const import_options_t *options, const char *cell)
{
    for (size_t i = 0; i < options->maps.count; i++) {
        const char *equals = strchr(options->maps.items[i], '=');
        if (equals != NULL && strcasecmp(equals + 1, cell) == 0) {
            return true;
        }
    }
    return false;
}

static header_t rate_row(const grid_t *grid, size_t index, const import_options_t *options)
{
    const grid_row_t *row = &grid->rows[index];
    header_t header = {.row = index};
    for (size_t i = 0; i < row->count; i++) {
        unsigned char ranks[ROLE_COUNT];
        const char *cell = row->cells[i];
        header.count += cell[0] != '\0';
        /* One letter is more often a day in a row of data than a header. */
        if (cell[0] != '\0' && strnlen(cell, 64) < 64) {
            header.known += is_mapped(options, cell) ||
                            (cell[1] != '\0' && header_rank(cell, options->table, ranks));
        }
    }
    return header;
}

/* The row with the most known headers. If there is none, the first that is as full as any. */
static header_t find_header(const grid_t *grid, const import_options_t *options)
{
    header_t best = {0};
    for (size_t i = 0; i < grid->row_count && i < HEADER_DEPTH && best.known < SURE_HEADER; i++) {
        header_t header = rate_row(grid, i, options);
        if (header.known > best.known || (best.known == 0 && header.count > best.count)) {
            best = header;
        }
    }
    return best;
}

/* Reads the top of the file without leaving a word in the report, since it may be the wrong way. */
static header_t try_separator(sheet_t *sheet, const import_options_t *options, const char *text,
                              size_t length, char separator)
{
    grid_t grid = {.report = scratch_array(sheet->scratch, 1, sizeof(report_t)),
                   .row_limit = HEADER_DEPTH};
    if (grid.report == NULL) {
        return (header_t){0};
    }
    grid.report->scratch = *sheet->scratch;
    delimited_read(&grid, text, length, separator);
    sheet->scratch->exhausted |= grid.report->scratch.exhausted;
    return find_header(&grid, options);
}

static char find_separator(sheet_t *sheet, const import_options_t *options, char *text,
                           size_t length)
{
    size_t quote = text[0] == '"';
    if (strncasecmp(text + quote, "sep=", 4) == 0 && text[quote + 4] > '\0' &&
        text[quote + 4] != '\n' && strcspn(text, "\n") <= 64) {
        char declared = text[quote + 4];
        /* The line is blanked and not cut, so that rows keep their numbers. */
        memset(text, ' ', strcspn(text, "\n"));
        return declared;
    }
    char separator = ',';
    header_t best = {0};
    for (const char *next = ",;\t|"; *next != '\0'; next++) {
        if (memchr(text, *next, length) == NULL) {
            continue;
        }
        header_t header = try_separator(sheet, options, text, length, *next);
        if (header.known > best.known ||
            (header.known == best.known && header.count > best.count)) {
            best = header;
            separator = *next;
        }
    }
    return separator;
}

static int load_text(sheet_t *sheet, const import_options_t *options, const char *bytes,
                     size_t size, grid_t *grid)
{
    report_t *report = sheet->report;
    if (options->sheet != NULL) {
        return report_fail(report, "--sheet is for xlsx workbooks, and this is a text file");
    }
    char *text = decode_text(report, bytes, size, options->encoding);
    if (text == NULL) {
        return -1;
    }
    int result = -1;
    const char *first = text + strspn(text, " \n");
    if (cell_take_any(&first, "<?xml|<html|<HTML|<!DOCTYPE|<!doctype|<table|[{|{\"") >= 0) {
        report_fail(report, "this is HTML, XML or JSON; save it as xlsx or CSV");
    } else {
        size_t length = strlen(text);
        char separator = find_separator(sheet, options, text, length);
        report->format = separator == '\t' ? "tsv" : "csv";
        result = delimited_read(grid, text, length, separator);
    }
    free(text);
    return result;
}

/* By name, or else by number from 1. */
static size_t sheet_named(const workbook_t *book, const char *name)
{
    size_t count = workbook_sheet_count(book);
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(workbook_sheet_name(book, i), name) == 0) {
            return i;
        }
    }
    uint32_t number = 0;
    return cell_count(name, &number) == 0 && number >= 1 && number <= count ? number - 1 : SIZE_MAX;
}

/* Whether the header names a column for the table's first required field, and one more thing. */
static bool holds_table(const grid_t *grid, const import_options_t *options)
{
    header_t header = find_header(grid, options);
    column_role_t key = options->table == TABLE_SECTIONS ? AS_SECTION : AS_STUDENT;
    for (size_t i = 0; header.known > 0 && i < grid->rows[header.row].count; i++) {
        unsigned char ranks[ROLE_COUNT];
        const char *cell = grid->rows[header.row].cells[i];
        header_rank(cell, options->table, ranks);
        if (ranks[key] >= RANK_WEAK || (cell[0] != '\0' && is_mapped(options, cell))) {
            return true;
        }
    }
    return false;
}

/* The one sheet that looks like the table, or else the only one with anything in it. */
static size_t find_sheet(sheet_t *sheet, const import_options_t *options, workbook_t *book)
{
    size_t found[2] = {0, 0};
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < workbook_sheet_count(book); i++) {
        grid_t top = {.report = sheet->report, .row_limit = HEADER_DEPTH};
        if (workbook_sheet_is_hidden(book, i)) {
            continue;
        }
        if (workbook_read(book, i, &top) != 0) {
            return SIZE_MAX;
        }
        if (top.row_count > 0) {
            bool likely = holds_table(&top, options);
            found[likely] = i;
            counts[likely]++;
        }
    }
    if (counts[1] == 1 || (counts[1] == 0 && counts[0] <= 1)) {
        return found[counts[1]];
    }
    return SIZE_MAX;
}

static int load_workbook(sheet_t *sheet, const import_options_t *options, const char *bytes,
                         size_t size, grid_t *grid)
{
    report_t *report = sheet->report;
    workbook_t *book = workbook_open(report, bytes, size);
    if (book == NULL) {
        return -1;
    }
    int result = -1;
    size_t index = options->sheet != NULL ? sheet_named(book, options->sheet)
                                          : find_sheet(sheet, options, book);
    if (index != SIZE_MAX) {
        report->format = "xlsx";
        report->sheet = workbook_sheet_name(book, index);
        result = workbook_read(book, index, grid);
    } else if (report_is_clear(report)) {
        const char *missing =
            options->sheet == NULL
                ? ""
                : scratch_format(sheet->scratch, "There is no sheet \"%s\". ", options->sheet);
        report_ask(report, "%sWhich sheet holds the %s?", missing, report->table);
        for (size_t i = 0; i < workbook_sheet_count(book); i++) {
            report_offer(report, "sheet", workbook_sheet_name(book, i), NULL);
        }
    }
    workbook_close(book);
    return result;
}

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
    return true;
}

/* Keeps the rows below the header, but not its repeats at the top of each printed page. */
static void take_rows(sheet_t *sheet, grid_t *grid, size_t header_index)
{
    grid_row_t header = grid->rows[header_index];
    sheet->rows = grid->rows + header_index + 1;
    sheet->column_count = header.count;
    sheet->header = header;
    sheet->ragged = grid->ragged;
    for (size_t i = header_index + 1; i < grid->row_count; i++) {
        grid_row_t row = grid->rows[i];
        if (repeats_header(&row, &header)) {
            continue;
        }
        row.width = grid->ragged || row.width >= header.count ? UINT16_MAX : row.width;
        sheet->rows[sheet->row_count++] = row;
        if (row.count > sheet->column_count && (grid->ragged || row.count <= header.width)) {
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

static bool begins_with(const char *bytes, size_t size, const char *magic)
{
    return size >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

int sheet_load(sheet_t *sheet, const import_options_t *options, const char *bytes, size_t size)
{
    report_t *report = sheet->report;
    grid_t grid = {.report = report};
    if (size > GRID_MAX_FILE) {
        return report_fail(report, "the file is larger than the limit of %d MiB",
                           GRID_MAX_FILE >> 20);
    }
    if (begins_with(bytes, size, "\xD0\xCF\x11\xE0")) {
        return report_fail(report, "this is an old xls workbook, or one with a password; save it "
                                   "as xlsx or CSV");
    }
    if (begins_with(bytes, size, "%PDF") || begins_with(bytes, size, "\x1F\x8B")) {
        return report_fail(report, "this is a PDF or a gzip file; the importer reads CSV and xlsx");
    }
    bool zipped = begins_with(bytes, size, "PK\x03\x04") || begins_with(bytes, size, "PK\x05\x06");
    if (size > 0 && (zipped ? load_workbook : load_text)(sheet, options, bytes, size, &grid) != 0) {
        return -1;
    }
    if (grid.row_count == 0) {
        return report_fail(report, "the file is empty");
    }
    size_t header = find_header(&grid, options).row;
    report->header_row = grid.rows[header].number;
    take_rows(sheet, &grid, header);
    expand_dittos(sheet);
    return take_columns(sheet, &grid.rows[header]);
}
