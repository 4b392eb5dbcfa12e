/* Values as text that the importer reads back, and that Excel does not take for a date. */
#ifndef REGISTRY_IMPORT_CELLS_FORMAT_H
#define REGISTRY_IMPORT_CELLS_FORMAT_H

#include "registry/files/scratch.h"
#include "registry/model/specs.h"

/* Each returns "" for a value that is not set, and otherwise text in `scratch` or the spec. */

const char *format_hundredths(scratch_t *scratch, int32_t hundredths);

/* With the zone's offset, so that it means the same in any term. */
const char *format_instant(scratch_t *scratch, const char *zone, int64_t instant);

/* A section's credits, or their range. */
const char *format_credits(scratch_t *scratch, const section_spec_t *spec);

/* A timed meeting in brief: `MW 09:00-09:50`. */
const char *format_meeting(scratch_t *scratch, const meeting_t *meeting);

/* A field of any kind. A flag is `yes`, a list of names `a;b`, and a list of records
 * `a, least=1, most=2; b, most=1`, where a value that would break the list up is in quotes. */
const char *format_field(scratch_t *scratch, const char *zone, const field_t *field,
                         const void *record);

#endif
