#include "registry/import/columns/load.h"

#include <stdlib.h>
#include <string.h>

#include "registry/files/decode.h"
#include "registry/files/delimited.h"
#include "registry/files/html.h"
#include "registry/files/workbook/workbook.h"
#include "registry/import/columns/layout.h"

/* How far down a header is looked for, and how many known headers end the search. */
enum {
    HEADER_DEPTH = 60,
    SURE_HEADER = 4
};

typedef struct {
    size_t row;   /* its index in the grid */
    size_t known; /* how many of its cells are known headers */
    size_t count; /* how many cells it has */
} header_row_t;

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

static header_row_t rate_row(const grid_t *grid, size_t index, const import_options_t *options)
{
    const grid_row_t *row = &grid->rows[index];
    header_row_t header = {.row = index};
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
static header_row_t find_header(const grid_t *grid, const import_options_t *options)
{
    header_row_t best = {0};
    for (size_t i = 0; i < grid->row_count && i < HEADER_DEPTH && best.known < SURE_HEADER; i++) {
        header_row_t header = rate_row(grid, i, options);
        if (header.known > best.known || (best.known == 0 && header.count > best.count)) {
            best = header;
        }
    }
    return best;
}

/* Reads the top of the file. An error is not passed on, since this may be the wrong way. */
static header_row_t try_separator(sheet_t *sheet, const import_options_t *options, const char *text,
                                  size_t length, char separator)
{
    source_file_t trial = {.scratch = sheet->scratch};
    grid_t grid = {.source = &trial, .row_limit = HEADER_DEPTH};
    if (delimited_read(&grid, text, length, separator) != 0 && grid.row_count == 0) {
        return (header_row_t){0};
    }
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
    header_row_t best = {0};
    for (const char *next = ",;\t|"; *next != '\0'; next++) {
        if (memchr(text, *next, length) == NULL) {
            continue;
        }
        header_row_t header = try_separator(sheet, options, text, length, *next);
        if (header.known > best.known ||
            (header.known == best.known && header.count > best.count)) {
            best = header;
            separator = *next;
        }
    }
    return separator;
}

static void ask_for_encoding(report_t *report, const encoding_t *encoding)
{
    const char *samples = "";
    for (size_t i = 0; i < encoding->candidate_count; i++) {
        const charset_candidate_t *candidate = &encoding->candidates[i];
        samples = scratch_format(&report->scratch, "%s As %s it has \"%s\".", samples,
                                 candidate->name, report_excerpt(report, candidate->sample));
    }
    report_ask(report, "Line %zu is not UTF-8. Which encoding is the file in?%s",
               encoding->doubt_line, samples);
    for (size_t i = 0; i < encoding->candidate_count; i++) {
        report_offer(report, "encoding", encoding->candidates[i].name, NULL);
    }
    report_offer(report, "encoding", "", "NAME");
}

/* Shows a cell that depends on the encoding, so that a wrong one is noticed. */
static void warn_of_guess(report_t *report, const char *text)
{
    report_warn(report,
                "the file is not UTF-8 and was read as %s, which gives \"%s\"; if that is "
                "wrong, name the encoding with --encoding",
                report->encoding, report_excerpt(report, charset_sample(&report->scratch, text)));
}

static int load_text(sheet_t *sheet, const import_options_t *options, const char *bytes,
                     size_t size, grid_t *grid)
{
    report_t *report = sheet->report;
    if (options->sheet != NULL) {
        return report_fail(report, "--sheet is for workbooks, and this is a text file");
    }
    encoding_t encoding;
    const char *declared = html_charset(sheet->scratch, bytes, size);
    char *text = decode_text(grid->source, bytes, size, options->encoding, declared, &encoding);
    report->encoding = encoding.name;
    if (encoding.doubt_line != 0) {
        ask_for_encoding(report, &encoding);
    }
    if (text == NULL) {
        return -1;
    }
    if (encoding.guessed) {
        warn_of_guess(report, text);
    }
    int result = -1;
    const char *first = text + strspn(text, " \n");
    if (html_is_in(text)) {
        report->format = "html";
        result = html_read(grid, text, strlen(text));
    } else if (cell_take_any(&first, "<?xml|<html|<HTML|<!DOCTYPE|<!doctype|<table|[{|{\"") >= 0) {
        report_fail(report, "this is XML, JSON or HTML without a table; save it as xlsx or CSV");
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
    header_row_t header = find_header(grid, options);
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
static size_t find_sheet(source_file_t *source, const import_options_t *options, workbook_t *book)
{
    size_t found[2] = {0, 0};
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < workbook_sheet_count(book); i++) {
        grid_t top = {.source = source, .row_limit = HEADER_DEPTH};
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
    workbook_t *book = workbook_open(grid->source, bytes, size);
    if (book == NULL) {
        return -1;
    }
    int result = -1;
    size_t index = options->sheet != NULL ? sheet_named(book, options->sheet)
                                          : find_sheet(grid->source, options, book);
    if (index != SIZE_MAX) {
        report->format = workbook_format(book);
        report->sheet = workbook_sheet_name(book, index);
        result = workbook_read(book, index, grid);
    } else if (grid->source->error == NULL && !sheet->scratch->exhausted) {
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

static bool begins_with(const char *bytes, size_t size, const char *magic)
{
    return size >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

int sheet_load(sheet_t *sheet, const import_options_t *options, const char *bytes, size_t size)
{
    report_t *report = sheet->report;
    source_file_t source = {.scratch = sheet->scratch};
    grid_t grid = {.source = &source};
    if (size > GRID_MAX_FILE) {
        return report_fail(report, "the file is larger than the limit of %d MiB",
                           GRID_MAX_FILE >> 20);
    }
    if (begins_with(bytes, size, "%PDF") || begins_with(bytes, size, "\x1F\x8B")) {
        return report_fail(report, "this is a PDF or a gzip file; save the table as xlsx or CSV");
    }
    if (size > 0 && (workbook_is_in(bytes, size) ? load_workbook : load_text)(sheet, options, bytes,
                                                                              size, &grid) != 0) {
        if (source.error != NULL) {
            report_error(report, source.error_row, source.error_column, NULL, "%s", source.error);
        }
        return -1;
    }
    if (grid.row_count == 0) {
        return report_fail(report, "the file is empty");
    }
    return sheet_lay_out(sheet, &grid, find_header(&grid, options).row);
}
