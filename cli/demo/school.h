/* The demo's generator. Its choices come from a fixed seed, so the sections and students are the
 * same each time; the dates, and with them who got which seat, follow the clock. Everything goes
 * through the same rules as in a real term. */
#ifndef CLI_DEMO_SCHOOL_H
#define CLI_DEMO_SCHOOL_H

#include "base/result.h"
#include "cli/demo/demo.h"
#include "registry/rules/draft.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define SCHOOL_STUDENTS 2400
#define SCHOOL_YEARS 4
#define SCHOOL_WEEKS 14
#define LABS_PER_LECTURE 2
#define DAY_MS INT64_C(86400000)

typedef enum {
    COURSE_LECTURE,
    COURSE_WITH_LAB,
    COURSE_SEMINAR, /* small, with seats held for honors students */
    COURSE_FIRST_HALF,
    COURSE_SECOND_HALF,
    COURSE_FORTNIGHTLY,
    COURSE_PROJECT, /* no set time, and a choice of credits */
} course_form_t;

/* A code is a subject's two letters and a number, whose first digit is the year it is meant for. */
typedef struct {
    const char *code;
    course_form_t form;
    int sections;
    int appeal; /* how often it is chosen for each seat that it has; 10 is usual */
    const char *title;
    const char *description;
    const char *prerequisites;
    const char *crosslist; /* the code under which it is also offered */
} offering_t;

extern const offering_t school_offerings[];
extern const size_t school_offering_count;
extern const char *const school_year_groups[SCHOOL_YEARS];

typedef struct {
    draft_t *draft;
    demo_t *demo;
    int64_t now;
    int32_t first_day;
    int64_t opens_at[SCHOOL_YEARS]; /* for each year's students */
    uint64_t random;
} school_t;

/* The next number below `bound`. */
size_t school_random(school_t *school, size_t bound);

/* A different made-up name for each number, up to some thousands. */
#define SCHOOL_NAME_SIZE 48
void school_name(size_t number, char name[SCHOOL_NAME_SIZE]);

/* The year, from 0, of the student at this position. */
size_t school_year_of(size_t student_number);

/* Founds the whole term on an empty draft, and fills in the `demo_t` that is its context. */
MUST_CHECK verdict_t school_found(draft_t *draft, void *demo);

/* Its steps, in order. */
MUST_CHECK verdict_t school_add_sections(school_t *school);
MUST_CHECK verdict_t school_add_conditions(school_t *school);
MUST_CHECK verdict_t school_add_students(school_t *school);
MUST_CHECK verdict_t school_register(school_t *school);
MUST_CHECK verdict_t school_make_work(school_t *school);

#endif
