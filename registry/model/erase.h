/* What erasing a student takes out of their events. It follows from the tables of kinds and fields,
 * so that text which is added later goes too unless it is declared to stay:
 *
 *   - a field that is FIELD_IDENTIFYING is unset;
 *   - any other text becomes ERASED_TEXT, so that a hold is still a hold;
 *   - but a record's first field stays, since it says which student, group or section is meant,
 *     and so do an event's `name` (of a notice, only the kind), and its `text` unless
 * event_has_free_text.
 *
 * No rule may read more of what goes than whether it is empty, or past draws would not verify.
 * These functions touch only their arguments. */
#ifndef REGISTRY_MODEL_ERASE_H
#define REGISTRY_MODEL_ERASE_H

#include "registry/model/event.h"

#define ERASED_TEXT "erased"

/* Erases a record that the caller owns whole, lists included. Returns whether it changed. */
bool erase_record(const record_type_t *type, void *record);

/* The same for an event and its record, as event_copy gives them. */
bool erase_event(event_t *event);

#endif
