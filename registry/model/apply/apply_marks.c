/* The events that leave a mark on a student and a section: consent and withdrawals. */
#include "registry/model/apply/apply.h"

void marks_remove(mark_t **list, const section_t *section)
{
    while (*list && (*list)->section != section) {
        list = &(*list)->next;
    }
    mark_t *mark = *list;
    if (mark) {
        *list = mark->next;
        mmpool_tree_free(mark);
    }
}

static apply_status_t put_mark(const step_t *step, mark_t **list)
{
    mark_t *mark = step_keep_event(step, sizeof *mark, offsetof(mark_t, event));
    if (!mark) {
        return APPLY_NO_MEMORY;
    }
    marks_remove(list, step->section);
    mark->section = step->section;
    while (*list) {
        list = &(*list)->next;
    }
    *list = mark;
    return APPLY_OK;
}

apply_status_t apply_consent_noted(const step_t *step)
{
    return put_mark(step, &step->student->requests);
}

apply_status_t apply_consent_closed(const step_t *step)
{
    marks_remove(&step->student->requests, step->section);
    return APPLY_OK;
}

apply_status_t apply_withdrawn(const step_t *step)
{
    if (student_enrollment(step->student, step->section) || step->event->number < 0 ||
        step->event->number > CREDITS_MAX) {
        return APPLY_DAMAGED;
    }
    return put_mark(step, &step->student->withdrawals);
}
