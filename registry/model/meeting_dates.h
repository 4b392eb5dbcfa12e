/* The dates on which meetings take place. Pure. */
#ifndef REGISTRY_MODEL_MEETING_DATES_H
#define REGISTRY_MODEL_MEETING_DATES_H

#include "registry/model/specs.h"

#define MEETING_WEEK_COUNT 64

/* Whether the meeting has both days and times. */
bool meeting_is_timed(const meeting_t *meeting);

/* The Monday from which the meeting's weeks count, or 0 if no date is known. It is in the week of
 * the term's `first_day` if that is set, and otherwise follows from the meeting's own dates. */
int32_t meeting_week_one(const meeting_t *meeting, int32_t first_day);

/* Whether the meeting takes place on `date`, with its weeks counted from `week_one`, were there no
 * holidays. */
bool meeting_falls_on(const meeting_t *meeting, int32_t week_one, int32_t date);

/* Whether the term has no classes on `date`. */
bool date_is_holiday(const settings_t *settings, int32_t date);

/* The date of the section's first meeting. One with no weekdays counts as its start date, and a
 * section with none as the term's first day. 0 if no date is known. */
int32_t section_first_date(const section_spec_t *spec, const settings_t *settings);

#endif
