/* What values look like, for telling apart columns that go by the same headers. Pure. */
#ifndef REGISTRY_IMPORT_COLUMNS_FITS_H
#define REGISTRY_IMPORT_COLUMNS_FITS_H

#include <stdbool.h>

bool fits_student(const char *value);
bool fits_course_code(const char *value);
bool fits_course_number(const char *value);
bool fits_subject(const char *value);
bool fits_subject_code(const char *value);
bool fits_label(const char *value);
bool fits_capacity(const char *value);
bool fits_credits(const char *value);
bool fits_days(const char *value);
bool fits_day_flag(const char *value);
bool fits_time(const char *value);
bool fits_time_range(const char *value);
bool fits_duration(const char *value);
bool fits_date(const char *value);
bool fits_packed_meeting(const char *value);
bool fits_number_list(const char *value);
bool fits_every_week(const char *value);
bool fits_week_step(const char *value);
bool fits_words(const char *value);
bool fits_crosslist(const char *value);
bool fits_reserved(const char *value);

#endif
