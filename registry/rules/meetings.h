/* When meetings take place, and whether two collide. Pure. */
#ifndef REGISTRY_RULES_MEETINGS_H
#define REGISTRY_RULES_MEETINGS_H

#include "registry/model/specs.h"

/* Whether the meeting has both days and times. */
bool meeting_is_timed(const meeting_t *meeting);

/* The Monday from which the meeting's weeks count, or 0 if no date is known. It is in the week of
 * the term's `first_day` if that is set, and otherwise follows from the meeting's own dates. */
int32_t meeting_week_one(const meeting_t *meeting, int32_t first_day);

/* Whether the meeting takes place on `date`, with its weeks counted from `week_one`. */
bool meeting_falls_on(const meeting_t *meeting, int32_t week_one, int32_t date);

/* Whether the two sections ever meet at the same time on the same date. */
bool sections_collide(const section_spec_t *a, const section_spec_t *b, int32_t first_day);

#endif
