/* What a column can mean, and the headers that schools give to each meaning. */
#ifndef REGISTRY_IMPORT_COLUMNS_ROLES_H
#define REGISTRY_IMPORT_COLUMNS_ROLES_H

#include "registry/import/columns/standard.h"
#include "registry/import/columns/tables.h"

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
    AS_FIRST_WEEK,
    AS_LAST_WEEK,
    AS_WEEK_STEP,
    AS_KIND,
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
    AS_WITHDRAWN,
    AS_TERM,
    AS_STATUS,
    AS_ROLE,
    AS_ENABLED,
    AS_DATE_ORDER,
    AS_YEAR,
    AS_CLOCK,
    AS_BELLS,
    AS_DAY_DASH,
    AS_DAY_LANGUAGE,
    AS_HEADER,
    AS_ABOVE_HEADER,
    AS_COMPONENTS,
    AS_COMPONENT_CREDITS,
    AS_SHARED_IDS,
    AS_SKIP_ROWS,
    AS_CANCELLED,
    AS_NEAR_IDS,
    AS_GRADE_SCALE,
    AS_PASS_MARK,
    AS_BLANK_GRADE,
    AS_REPLACE_PASSES,
    AS_HOLD_NAME,
    AS_DECLARED, /* the first of those that roles_init() makes */
    ROLE_COUNT = AS_DECLARED + 32,
} column_role_t;

/* What the importer needs to know of a role. Most roles have none of these. */
enum {
    ROLE_KEY = 1 << 0,           /* names a student, a course or a section */
    ROLE_MEETING = 1 << 1,       /* is a part of one meeting */
    ROLE_TEACHER = 1 << 2,       /* is the section's, but files give it with each meeting */
    ROLE_TIMING = 1 << 3,        /* a value in it shows that there is a meeting */
    ROLE_OBVIOUS = 1 << 4,       /* its values are so plain that a hint in the header is enough */
    ROLE_STRICT = 1 << 5,        /* read even if its values do not fit, so that they are reported */
    ROLE_ZERO_IS_BLANK = 1 << 6, /* other systems write 0 for no value */
    ROLE_KEPT = 1 << 7,          /* the rules need it, so nobody is advised to leave it out */
    ROLE_FILTER = 1 << 8,        /* only decides which rows are read */
    ROLE_SETTING = 1 << 9,       /* says how to read other cells, and comes only from --set */
    ROLE_DECLARED = 1 << 10,     /* comes from specs.c alone, and goes by no header but its name */
    ROLE_DATED = 1 << 11,        /* is such a role, and may hold dates or instants */
    ROLE_BY_VALUES = 1 << 12,    /* is found by its values, and goes by no header */
    ROLE_PER_MEETING = ROLE_MEETING | ROLE_TEACHER,
};

/* Header keys are in '|'-separated lists. A hint is any part of a key. For a setting,
 * `strong` lists the words that it takes, unless it is empty. */
typedef struct {
    const char *name;
    unsigned tables;   /* bit n for table n */
    unsigned required; /* the same */
    unsigned traits;
    bool (*fits)(const char *value);
    const char *strong;
    const char *weak;
    const char *hints;
} role_info_t;

/* By role. One that is not in use belongs to no table. */
extern const role_info_t *const roles;

/* Makes a role for each standard column that has none. sheet_init() calls it. Any thread. */
void roles_init(void);

/* The table's standard columns and their roles. Only sections and students have any. */
void roles_of_standard(table_t table, standard_columns_t *columns,
                       column_role_t found[STANDARD_MAX]);

/* The roles of a file that has a column for each day, from Monday. */
extern const column_role_t weekday_roles[7];

/* Whether the role has any of these traits. */
static inline bool role_is(column_role_t role, unsigned traits)
{
    return (roles[role].traits & traits) != 0;
}

/* The first role from this one on that has any of these traits, or ROLE_COUNT. */
column_role_t role_from(column_role_t role, unsigned traits);

#define ROLE_FOREACH(role, traits)                                                                 \
    for (column_role_t role = role_from(0, traits); (role) < ROLE_COUNT;                           \
         (role) = role_from((role) + 1, traits))

bool role_is_in(column_role_t role, table_t table);
bool role_is_required(column_role_t role, table_t table);

#endif
