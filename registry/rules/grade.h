/* Grades on one scale, so that letters, grade points and percentages compare. Pure. */
#ifndef REGISTRY_RULES_GRADE_H
#define REGISTRY_RULES_GRADE_H

#include "base/result.h"

#define GRADE_UNKNOWN (-1)

/* Grade points in hundredths: 400 for an A, 0 for a grade that earns no credit, and a C's 200 for
 * a plain pass or no grade at all. GRADE_UNKNOWN for text that is no grade. */
MUST_CHECK int grade_points(const char *grade);

#endif
