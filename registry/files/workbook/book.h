/* What is known of an open workbook, whatever its format. Internal to this folder.
 * Whatever returns -1 or NULL has left its reason in the book's source. */
#ifndef REGISTRY_FILES_WORKBOOK_BOOK_H
#define REGISTRY_FILES_WORKBOOK_BOOK_H

#include <zip.h>

#include "registry/files/workbook/number.h"
#include "registry/files/workbook/workbook.h"

enum {
    BOOK_MAX_SHEETS = 1000,
    BOOK_MAX_FORMATS = 4096,
    BOOK_MAX_STYLES = 1 << 16
};

typedef struct {
    const char *name;
    bool hidden;
    const char *relation, *path; /* xlsx */
    size_t offset;               /* xls: of its first record */
    const grid_t *grid;          /* ods, which has every sheet in one part and is read at once */
} book_sheet_t;

typedef struct {
    size_t id;
    number_style_t style;
} book_format_t;

struct workbook {
    source_file_t *source;
    const char *format;
    int (*read)(workbook_t *book, const book_sheet_t *sheet, grid_t *grid);

    zip_t *zip;
    size_t unpacked;
    const unsigned char *records; /* xls */
    size_t records_size;

    bool from_1904;
    bool uncalculated; /* its writer left the formulas for Excel to work out */
    book_sheet_t *sheets;
    const char **strings;
    book_format_t *formats;
    number_style_t *styles;
    size_t sheet_count, string_count, format_count, style_count;
};

/* Appends a sheet, which borrows `name` and lasts until the next is added. */
book_sheet_t *book_add_sheet(workbook_t *book, const char *name);

/* Appends a shared string, which it borrows. */
MUST_CHECK int book_add_string(workbook_t *book, const char *text);

/* The shared string that a cell of this row names. */
const char *book_string(workbook_t *book, size_t index, size_t row);

/* Gives the code of a number format that the file defines. */
MUST_CHECK int book_add_format(workbook_t *book, size_t id, const char *code);

/* Appends a cell style that has this number format. */
MUST_CHECK int book_add_style(workbook_t *book, size_t format_id);

/* How the style with this number shows numbers; plainly, if there is no such style. */
number_style_t book_style(const workbook_t *book, size_t index);

#endif
