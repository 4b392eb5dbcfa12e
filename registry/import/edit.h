/* Editing one record with FIELD=VALUE pairs, read as the importer reads cells. */
#ifndef REGISTRY_IMPORT_EDIT_H
#define REGISTRY_IMPORT_EDIT_H

#include "base/result.h"
#include "registry/model/specs.h"

/*
 * `*spec` goes in as a shallow copy of the stored spec, or as a blank one with an id, and comes out
 * edited and valid. It then points into `pool` and whatever it pointed to before. An empty VALUE
 * unsets a field, and several meetings are written `days=MW;F start=9:00;14:00 end=9:50;16:00`.
 * Returns 0, or -1 with a sentence in `*error` and `*spec` as it was. Any thread.
 */
MUST_CHECK int edit_section(section_spec_t *spec, const char *const *pairs, size_t count,
                            const char *zone, mmpool_t *pool, const char **error);
MUST_CHECK int edit_student(student_spec_t *spec, const char *const *pairs, size_t count,
                            const char *zone, mmpool_t *pool, const char **error);

/* The same for a record that no file holds, such as the settings. Each value is checked, but not
 * the record as a whole, and a failure leaves it partly edited. It may point into `pairs`. */
MUST_CHECK int edit_record(const record_type_t *type, void *record, const char *const *pairs,
                           size_t count, const char *zone, mmpool_t *pool, const char **error);

#endif
