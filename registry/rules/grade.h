/* Grades on one scale, so that letters, grade points and percentages compare. Pure. */
#ifndef REGISTRY_RULES_GRADE_H
#define REGISTRY_RULES_GRADE_H

#include <stdbool.h>

#include "base/result.h"

#define GRADE_UNKNOWN (-1)
#define GRADE_IN_PROGRESS "IP"

/* Grade points in hundredths: 400 for an A, 0 for a grade that earns no credit, and a C's 200 for
 * a plain pass or no grade at all. GRADE_UNKNOWN for text that is no grade. */
MUST_CHECK int grade_points(const char *grade);

/* Whether the grade says that the course is still being taken. */
bool grade_is_in_progress(const char *grade);

/* grade_points, except that with `count_in_progress` such a grade meets any minimum. */
MUST_CHECK int grade_counted(const char *grade, bool count_in_progress);

#endif
