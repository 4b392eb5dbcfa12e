/* Reading an xlsx file. One thread at a time. */
#ifndef REGISTRY_FILES_WORKBOOK_H
#define REGISTRY_FILES_WORKBOOK_H

#include "base/result.h"
#include "registry/files/grid.h"

typedef struct workbook workbook_t;

/* Borrows `bytes` and `source` until workbook_close(). Returns NULL with the reason in `source`. */
workbook_t *workbook_open(source_file_t *source, const char *bytes, size_t size);
void workbook_close(workbook_t *book);

size_t workbook_sheet_count(const workbook_t *book);
const char *workbook_sheet_name(const workbook_t *book, size_t sheet);
bool workbook_sheet_is_hidden(const workbook_t *book, size_t sheet);

/* Reads a sheet, with dates and times as ISO text. Returns 0, or -1 with the reason in the source.
 */
MUST_CHECK int workbook_read(workbook_t *book, size_t sheet, grid_t *grid);

#endif
