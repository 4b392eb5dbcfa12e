/* Warnings of what is allowed, and unlikely to be meant. On the thread that owns the term. */
#ifndef REGISTRY_OFFICE_WARNINGS_H
#define REGISTRY_OFFICE_WARNINGS_H

#include "registry/model/term.h"

/* Its text is static or in the pool, never in the term. */
typedef struct warning {
    struct warning *next;
    const char *text;   /* a phrase, like those of an import's report */
    const char *remedy; /* the subcommand that would mend it, or NULL */
} warning_t;

/* A search for warnings. Fill in the first four members; the functions below add to the rest. */
typedef struct {
    const term_t *term; /* linked */
    int64_t now;
    mmpool_t *pool;
    const warning_t *known; /* to be left out; may be NULL */
    warning_t *first;
    bool failed; /* memory ran out, and some are missing */
} warnings_t;

/* Adds one, unless it is known or there already. */
void warnings_add(warnings_t *warnings, const char *remedy, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The term's times, groups and lottery, and once it is open its catalog. */
void warn_of_term(warnings_t *warnings);

/* Fields of one section that will have no effect. */
void warn_of_section(warnings_t *warnings, const section_t *section);

/* A department's subject that no section has, or an instructor whom no section names. */
void warn_of_staff(warnings_t *warnings, const staff_t *member);

/* A pending lottery, whose published hash a new key has changed. */
void warn_of_new_seed(warnings_t *warnings);

/* For the dry run of a draw: the form in which the source's value will be used. */
void warn_of_public_value(warnings_t *warnings, const char *value);

/* Enrolments whose prerequisites do not hold: the student's, or with NULL everyone's. */
void warn_of_unqualified(warnings_t *warnings, const student_t *student);

/* Groups, links, blocks and deadlines, anywhere in the catalog, that will not do what was meant. */
void warn_of_conditions(warnings_t *warnings);

/* Warns if the term has students, and none of them is in the group. */
void warn_of_group(warnings_t *warnings, const char *group);

/* The part of warn_of_conditions that is about one section. */
void warn_of_section_conditions(warnings_t *warnings, const section_t *section);

/* Students who wait in a closed term, where a freed seat does not reach them. */
void warn_of_still_waitlists(warnings_t *warnings);

/* A lottery whose closing time has passed, with no server running to draw it. */
void warn_of_due_lottery(warnings_t *warnings);

#endif
