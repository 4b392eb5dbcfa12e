/* An import's report in the form that docs/spreadsheets.md gives. */
#ifndef HANDLERS_ADMIN_IMPORT_JSON_H
#define HANDLERS_ADMIN_IMPORT_JSON_H

#include "registry/import/import.h"

/* Appends the report's members, without braces. Codes appear only once `committed`. */
void import_json(mmpool_buf_t *out, import_t *import, bool committed);

#endif
