#include "registry/office/reports.h"

#include "registry/rules/consent.h"
#include "registry/rules/judge.h"
#include "registry/rules/recheck.h"

void office_list_requests(const term_t *term, mark_visitor_t visit, void *context)
{
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        for (const mark_t *mark = student->requests; mark && !student->cancelled;
             mark = mark->next) {
            if (consent_is_open(mark)) {
                visit(context, student, mark);
            }
        }
    }
}

size_t office_list_withdrawals(const term_t *term, const section_t *section, mark_visitor_t visit,
                               void *context)
{
    size_t count = 0;
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        for (const mark_t *mark = student->withdrawals; mark && !student->cancelled;
             mark = mark->next) {
            bool wanted = section ? mark->section == section : !mark->section->cancelled;
            count += wanted;
            if (wanted && visit) {
                visit(context, student, mark);
            }
        }
    }
    return count;
}

void office_list_unqualified(const term_t *term,
                             void (*visit)(void *context, const enrollment_t *enrollment),
                             void *context)
{
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        const enrollment_t *held;
        TAILQ_FOREACH (held, &student->enrollments, of_student) {
            if (recheck_fails(term, held)) {
                visit(context, held);
            }
        }
    }
}

void office_list_short(const term_t *term,
                       void (*visit)(void *context, const student_t *student, const block_t *block),
                       void *context)
{
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        for (size_t j = 0; j < term->settings->block_count && !student->cancelled; j++) {
            if (student_is_short(student, &term->blocks[j])) {
                visit(context, student, &term->blocks[j]);
            }
        }
    }
}
