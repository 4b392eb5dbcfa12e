/* What a column can mean, and the headers that schools give to each meaning. Pure. */
#ifndef REGISTRY_IMPORT_COLUMNS_ROLES_H
#define REGISTRY_IMPORT_COLUMNS_ROLES_H

#include "registry/import/cells/cells.h"

typedef enum {
    TABLE_SECTIONS,
    TABLE_STUDENTS,
    TABLE_COMPLETED,
    TABLE_ENROLLMENTS,
    TABLE_WAITLISTS, /* this and the next are only exported */
    TABLE_JOURNAL,
    TABLE_COUNT,
} table_t;

/* Users call these fields. They are matched in this order, and a column plays only one. */
typedef enum {
    AS_STUDENT,
    AS_SUBJECT,
    AS_COURSE,
    AS_NUMBER,
    AS_SECTION,
    AS_CAPACITY,
    AS_TITLE,
    AS_CREDITS,
    AS_MAX_CREDITS,
    AS_MIN_CREDITS,
    AS_DAYS,
    AS_START,
    AS_END,
    AS_TIME,
    AS_START_DATE,
    AS_END_DATE,
    AS_DATES,
    AS_MEETINGS,
    AS_PERIODS,
    AS_LAST_PERIOD,
    AS_WEEKS,
    AS_DATE,
    AS_DURATION,
    AS_ROOM,
    AS_BUILDING,
    AS_MONDAY,
    AS_TUESDAY,
    AS_WEDNESDAY,
    AS_THURSDAY,
    AS_FRIDAY,
    AS_SATURDAY,
    AS_SUNDAY,
    AS_INSTRUCTOR,
    AS_DESCRIPTION,
    AS_COMPONENT,
    AS_PREREQUISITES,
    AS_COREQUISITES,
    AS_CROSSLIST,
    AS_RESERVED,
    AS_NAME,
    AS_GIVEN_NAME,
    AS_FAMILY_NAME,
    AS_EMAIL,
    AS_GROUPS,
    AS_OPENS_AT,
    AS_CLOSES_AT,
    AS_HOLD,
    AS_GRADE,
    AS_OVERRIDE,
    AS_TERM,
    AS_STATUS,
    AS_ROLE,
    AS_ENABLED,
    /* These say how to read other cells, and come only from --set. */
    AS_DATE_ORDER,
    AS_YEAR,
    AS_CLOCK,
    AS_BELLS,
    AS_DAY_DASH,
    AS_SKIP_ROWS,
    ROLE_COUNT,
    ROLE_FIRST_SETTING = AS_DATE_ORDER,
} column_role_t;

/* How sure it is that a column plays a role. */
typedef enum {
    RANK_NONE,
    RANK_HINT,  /* offered to the user, and never taken unasked */
    RANK_UNFIT, /* the header says so, but the values do not */
    RANK_WEAK,  /* taken when there is nothing better */
    RANK_STRONG,
    RANK_EXACT,
    RANK_CHOSEN, /* by --map or --set */
} rank_t;

/* Header keys are in '|'-separated lists. A hint is any part of a key. */
typedef struct {
    const char *name;
    unsigned tables;   /* bit n for table n */
    unsigned required; /* the same */
    bool (*fits)(const char *value);
    const char *strong;
    const char *weak;
    const char *hints;
} role_info_t;

extern const role_info_t roles[ROLE_COUNT];

/* The table's name in commands and routes. Static. */
const char *table_name(table_t table);

/* The table with this name, or TABLE_COUNT. */
table_t table_named(const char *name);

bool role_is_in(column_role_t role, table_t table);
bool role_is_required(column_role_t role, table_t table);

/* The table's role with this name, or ROLE_COUNT. */
column_role_t role_named(const char *name, table_t table);

/* A header as it is compared: lower case, letters and digits only. */
void header_key(const char *header, char key[CELL_SHORT]);

/*
 * Takes from a key what tells one of a row's meetings from another, as in `days2` or `labdays`.
 * Returns a number that stands for what was taken.
 */
unsigned header_stem(char key[CELL_SHORT]);

/* Fills `ranks` with what the header alone says. Returns whether it says anything. */
bool header_rank(const char *header, table_t table, unsigned char ranks[ROLE_COUNT]);

/* Whether the header's days, times or dates would be an exam's or a deadline's, and not a class's.
 */
bool header_is_of_other_event(const char *header);

/* Then marks the other roles that part of the header hints at. */
void header_hint(const char *header, table_t table, unsigned char ranks[ROLE_COUNT]);

/* What values look like, for telling apart columns that go by the same headers. */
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
bool fits_date_range(const char *value);
bool fits_pattern(const char *value);
bool fits_number_list(const char *value);
bool fits_words(const char *value);
bool fits_crosslist(const char *value);
bool fits_reserved(const char *value);

#endif
