/* Rows of text into a file that a spreadsheet program shows and never runs, and that does nothing
 * to a terminal. */
#ifndef REGISTRY_FILES_TABLE_WRITER_H
#define REGISTRY_FILES_TABLE_WRITER_H

#include <mmpool/buf.h>

#include "registry/files/zip_writer.h"

typedef enum {
    TABLE_WRITER_CSV,   /* with the byte-order mark that Excel needs, if there is more than ASCII */
    TABLE_WRITER_PLAIN, /* CSV that never has the mark */
    TABLE_WRITER_XLSX,  /* where identifiers keep their leading zeros in Excel too */
    TABLE_WRITER_FORMAT_COUNT,
} table_writer_format_t;

/* It must stay at its address. */
typedef struct {
    mmpool_buf_t out; /* the file so far, which the caller may empty between rows */
    table_writer_format_t format;
    size_t row_count;
    uint64_t numeric; /* bit n: column n is a quantity, and so a number in a workbook */

    /* Private. */
    mmpool_buf_t part; /* a cell of CSV, or a row of a workbook */
    zip_writer_t *zip;
    bool beyond_ascii;
} table_writer_t;

/* The format called "csv", "plain" or "xlsx", or TABLE_WRITER_FORMAT_COUNT. */
table_writer_format_t table_writer_format_named(const char *name);

void table_writer_init(table_writer_t *writer, mmpool_t *pool, table_writer_format_t format);

/* Appends a row, the header first. A NULL cell is blank. */
void table_writer_row(table_writer_t *writer, const char *const *cells, size_t count);

/* Appends the file's last bytes, and returns how many of its first are to be left out. `title`
 * names the sheet. */
size_t table_writer_end(table_writer_t *writer, const char *title);

/* The same for a writer that was never emptied. Returns the file, in the pool and with a NUL after
 * it, or NULL without memory. */
const char *table_writer_finish(table_writer_t *writer, const char *title, size_t *size);

/* The workbook half of the functions above. */
void table_writer_xlsx_row(table_writer_t *writer, const char *const *cells, size_t count);
void table_writer_xlsx_end(table_writer_t *writer, const char *title);

#endif
