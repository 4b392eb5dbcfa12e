/* Whether two sections collide. Pure. */
#ifndef REGISTRY_RULES_MEETINGS_H
#define REGISTRY_RULES_MEETINGS_H

#include "registry/model/meeting_dates.h"

/* Whether the two sections ever meet at the same time on the same date. */
bool sections_collide(const section_spec_t *a, const section_spec_t *b, int32_t first_day);

#endif
