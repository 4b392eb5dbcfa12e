/* A student's timetable as iCalendar (RFC 5545). */
#ifndef REGISTRY_EXPORT_ICALENDAR_H
#define REGISTRY_EXPORT_ICALENDAR_H

#include "base/result.h"
#include "registry/model/term.h"

/* Appends a calendar with a weekly series for each timed meeting, in the school's time zone
 * and without the term's holidays.
 * A meeting without dates takes the term's first and last day; failing those, it runs for sixteen
 * weeks from the week of `now`. Returns -1 when out of memory. On the thread that owns the term. */
MUST_CHECK int icalendar_write(const term_t *term, const student_t *student, int64_t now,
                               mmpool_buf_t *out);

#endif
