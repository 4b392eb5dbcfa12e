/* The stored format. Each field and each kind of event declares the format that introduced it, and
 * a database bears the least number that covers all that it holds. So a term that uses nothing new
 * stays open to older releases. These functions are safe on any thread. */
#ifndef REGISTRY_MODEL_FORMAT_H
#define REGISTRY_MODEL_FORMAT_H

#include "registry/model/event.h"

#define FORMAT_FIRST 1
#define FORMAT_NEWEST 2 /* that this release reads and writes */

/* The least format that can hold the record. Fields that are not set are not stored. */
int format_of_record(const record_type_t *type, const void *record);

/* The least format that can hold the event. */
int format_of_event(const event_t *event);

/* The first member of a stored record, at any depth, that is no field of this release; or NULL.
 * It tells a newer release's record from a damaged one. The name points into `object`. */
const char *format_unknown_field(const record_type_t *type, json_t *object);

#endif
