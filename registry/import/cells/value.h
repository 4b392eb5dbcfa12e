/* Reads a field of any kind from a cell or from `FIELD=VALUE`: the reverse of format_field. Pure.
 */
#ifndef REGISTRY_IMPORT_CELLS_VALUE_H
#define REGISTRY_IMPORT_CELLS_VALUE_H

#include "base/result.h"
#include "registry/files/scratch.h"
#include "registry/import/cells/cells.h"
#include "registry/model/record.h"

typedef struct {
    scratch_t *scratch;
    const char *zone; /* of times that have no offset */
    date_order_t date_order;
} value_reader_t;

/* Sets the field, or unsets it for "". The record then points into `text` and the scratch. Returns
 * -1 if the text is not of the field's form, and may leave the field changed. */
MUST_CHECK int value_read(const value_reader_t *reader, const field_t *field, const char *text,
                          void *record);

/* What the field takes, as a phrase that can follow "is not". Static, or in the scratch. */
const char *value_form(scratch_t *scratch, const field_t *field);

#endif
