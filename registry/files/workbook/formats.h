/* Each format's reader. One that opens a book lists its sheets and sets `format` and `read`. All
 * return 0, or -1 with the reason in the book's source. Internal to this folder. */
#ifndef REGISTRY_FILES_WORKBOOK_FORMATS_H
#define REGISTRY_FILES_WORKBOOK_FORMATS_H

#include "registry/files/workbook/book.h"

/* For a book whose `zip` is open. */
MUST_CHECK int xlsx_open(workbook_t *book);
MUST_CHECK int ods_open(workbook_t *book);

/* Does not keep `bytes`. */
MUST_CHECK int xls_open(workbook_t *book, const char *bytes, size_t size);

MUST_CHECK int xlsx_read_sheet(workbook_t *book, const book_sheet_t *sheet, grid_t *grid);
MUST_CHECK int xls_read_sheet(workbook_t *book, const book_sheet_t *sheet, grid_t *grid);

#endif
