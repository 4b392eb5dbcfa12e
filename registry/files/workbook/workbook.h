/* Reading a workbook: xlsx, xls or ods. One thread at a time. */
#ifndef REGISTRY_FILES_WORKBOOK_WORKBOOK_H
#define REGISTRY_FILES_WORKBOOK_WORKBOOK_H

#include "base/result.h"
#include "registry/files/grid.h"

/* Stands in a cell whose formula was saved without its result. */
#define WORKBOOK_NO_RESULT "#NO_RESULT!"

typedef struct workbook workbook_t;

/* Whether the file begins as a workbook does. Its name says nothing: `.xls` is often HTML. */
bool workbook_is_in(const char *bytes, size_t size);

/* Borrows `bytes` and `source` until workbook_close(). Returns NULL with the reason in `source`. */
workbook_t *workbook_open(source_file_t *source, const char *bytes, size_t size);
void workbook_close(workbook_t *book);

/* "xlsx", "xls" or "ods". Static. */
const char *workbook_format(const workbook_t *book);

size_t workbook_sheet_count(const workbook_t *book);
const char *workbook_sheet_name(const workbook_t *book, size_t sheet);
bool workbook_sheet_is_hidden(const workbook_t *book, size_t sheet);

/* Reads a sheet, with dates and times as ISO text and errors as Excel shows them (`#N/A`). Returns
 * 0, or -1 with the reason in the source. */
MUST_CHECK int workbook_read(workbook_t *book, size_t sheet, grid_t *grid);

#endif
