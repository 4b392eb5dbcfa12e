/* Editing one record with FIELD=VALUE pairs, read as the importer reads cells. */
#ifndef REGISTRY_IMPORT_EDIT_H
#define REGISTRY_IMPORT_EDIT_H

#include "base/result.h"
#include "registry/model/specs.h"

/*
 * `*record` goes in as a shallow copy of the stored one, or as a blank one with an id, and comes
 * out edited. It then points into `pool`, `pairs` and whatever it pointed to before. An empty VALUE
 * unsets a field, and several meetings are written `days=MW;F start=9:00;14:00 end=9:50;16:00`.
 * Returns 0, or -1 with a sentence in `*error` and the copy not to be used. Any thread.
 */
MUST_CHECK int edit_record(const record_type_t *type, void *record, const char *const *pairs,
                           size_t count, const char *zone, mmpool_t *pool, const char **error);

#endif
