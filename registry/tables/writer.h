/* Rows of text into a file, in memory, that a spreadsheet program shows and never runs. */
#ifndef REGISTRY_TABLES_WRITER_H
#define REGISTRY_TABLES_WRITER_H

#include <mmpool/buf.h>

typedef enum {
    WRITER_CSV,   /* with the byte-order mark that Excel needs, if there is more than ASCII */
    WRITER_PLAIN, /* CSV that never has the mark */
    WRITER_XLSX,  /* where identifiers keep their leading zeros in Excel too */
    WRITER_FORMAT_COUNT,
} writer_format_t;

typedef struct {
    mmpool_buf_t out;
    writer_format_t format;
    size_t row_count;
    uint64_t numeric; /* bit n: column n is a quantity, and so a number in a workbook */
} writer_t;

/* The format called "csv", "plain" or "xlsx", or WRITER_FORMAT_COUNT. */
writer_format_t writer_format_named(const char *name);

void writer_init(writer_t *writer, mmpool_t *pool, writer_format_t format);

/* Appends a row, the header first. A NULL cell is blank. */
void writer_row(writer_t *writer, const char *const *cells, size_t count);

/* The file, in the pool and with a NUL after it; NULL without memory. `title` names the sheet. */
const char *writer_finish(writer_t *writer, const char *title, size_t *size);

/* The workbook half of the two functions above. */
void writer_xlsx_row(writer_t *writer, const char *const *cells, size_t count);
const char *writer_xlsx_finish(writer_t *writer, const char *title, size_t *size);

#endif
