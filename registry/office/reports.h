/* The lists that staff work through. On the thread that owns the term, which must be linked.
 * Each visits the students in the order that they were added. */
#ifndef REGISTRY_OFFICE_REPORTS_H
#define REGISTRY_OFFICE_REPORTS_H

#include "registry/model/term.h"

typedef void (*mark_visitor_t)(void *context, const student_t *student, const mark_t *mark);

/* The requests for consent that wait for an answer. */
void office_list_requests(const term_t *term, mark_visitor_t visit, void *context);

/* Those who have withdrawn from the section or, with NULL, from any that is not cancelled. Returns
 * how many; `visit` may be NULL. */
size_t office_list_withdrawals(const term_t *term, const section_t *section, mark_visitor_t visit,
                               void *context);

/* The enrolments whose prerequisites no longer hold. */
void office_list_unqualified(const term_t *term,
                             void (*visit)(void *context, const enrollment_t *enrollment),
                             void *context);

/* Each student and block in which they have fewer courses than its least. */
void office_list_short(const term_t *term,
                       void (*visit)(void *context, const student_t *student, const block_t *block),
                       void *context);

#endif
