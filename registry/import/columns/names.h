/* The names of a row's course, section and person, which may span columns or share one. Each lives
 * as long as the sheet. */
#ifndef REGISTRY_IMPORT_COLUMNS_NAMES_H
#define REGISTRY_IMPORT_COLUMNS_NAMES_H

#include "registry/import/columns/sheet.h"

/* The row's course and section, from whichever columns hold them. The section is not joined. */
const char *sheet_course(const sheet_t *sheet, const grid_row_t *row);
const char *sheet_section(const sheet_t *sheet, const grid_row_t *row);

/* The title after the section's code or else the course's, where `title_in_course`. */
const char *sheet_course_title(const sheet_t *sheet, const grid_row_t *row);

/* The length of the course in a section's name such as `MATH*101*01`, or 0. */
size_t course_length_in(const char *section);

/* Whether two codes name one course. */
bool course_is_same(const char *a, const char *b);

/* The given and family names as one. */
const char *sheet_person(const sheet_t *sheet, const grid_row_t *row);

#endif
