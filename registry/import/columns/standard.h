/* A record's standard columns, which follow from its table of fields. An export writes them, and
 * an import, `FIELD=VALUE` and the command line's help know them by the same names. Pure. */
#ifndef REGISTRY_IMPORT_COLUMNS_STANDARD_H
#define REGISTRY_IMPORT_COLUMNS_STANDARD_H

#include "registry/import/cells/format.h"

#define STANDARD_MAX 64

typedef struct {
    const char *name;
    const record_type_t *type; /* of the whole record */
    const field_t *field;
    const field_t *rows; /* if not NULL, `field` belongs to each element of this list */
} standard_column_t;

typedef struct {
    standard_column_t items[STANDARD_MAX];
    size_t count;
} standard_columns_t;

/* Lists the columns, in the order of an export. */
void standard_columns(const record_type_t *type, standard_columns_t *columns);

/* How many rows hold the record's values for this column: at least one. */
size_t standard_row_count(const standard_column_t *column, const void *record);

/* The column's cell in one of the record's rows, as format_field gives it. */
const char *standard_cell(scratch_t *scratch, const char *zone, const standard_column_t *column,
                          const void *record, size_t row);

#endif
