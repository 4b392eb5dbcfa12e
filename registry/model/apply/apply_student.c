/* The events about one student's own record. */
#include "registry/model/apply/apply.h"

#include <mmpool/classes.h>
#include <string.h>

#include "registry/model/erase.h"

static student_t *add_student(term_t *term, const char *id)
{
    size_t id_size = strlen(id) + 1;
    student_t *student = mmpool_tree_alloc(term->memory, sizeof *student + id_size);
    if (!student) {
        return NULL;
    }
    memset(student, 0, sizeof *student);
    memcpy(student->id, id, id_size);
    student->number = term->students.count;
    TAILQ_INIT(&student->enrollments);
    TAILQ_INIT(&student->waiters);
    if (index_add(&term->students, student->id, student) < 0) {
        mmpool_tree_free(student);
        return NULL;
    }
    return student;
}

apply_status_t apply_student_changed(const step_t *step)
{
    student_spec_t *spec = step_keep_record(step);
    student_t *student = step->student;
    if (spec && !student) {
        student = add_student(step->term, step->event->student);
    }
    if (!spec || !student) {
        mmpool_tree_free(spec);
        return APPLY_NO_MEMORY;
    }
    if (!step->student) {
        student->epoch_time = step->event->time;
    }
    mmpool_tree_free(student->spec);
    student->spec = spec;
    student->cancelled = false;
    step->term->agenda_version++;
    return APPLY_OK;
}

apply_status_t apply_signed_out(const step_t *step)
{
    step->student->epoch = step->event->seq;
    step->student->epoch_time = step->event->time;
    return APPLY_OK;
}

apply_status_t apply_student_cancelled(const step_t *step)
{
    student_t *student = step->student;
    if (!TAILQ_EMPTY(&student->enrollments) || !TAILQ_EMPTY(&student->waiters)) {
        return APPLY_DAMAGED;
    }
    student->cancelled = true;
    student->code_hash[0] = '\0';
    return apply_signed_out(step);
}

/* The record is what a later edit would store again. The rest goes when the journal is replayed. */
apply_status_t apply_student_erased(const step_t *step)
{
    erase_record(&student_type, step->student->spec);
    return APPLY_OK;
}

apply_status_t apply_code_issued(const step_t *step)
{
    if (strlen(step->event->text) != TERM_HASH_TEXT_SIZE - 1) {
        return APPLY_DAMAGED;
    }
    memcpy(step->student->code_hash, step->event->text, TERM_HASH_TEXT_SIZE);
    return apply_signed_out(step);
}

apply_status_t apply_cart_saved(const step_t *step)
{
    const change_t *saved = step->event->record;
    bool empty = saved->add_count + saved->drop_count == 0;
    change_t *cart = empty ? NULL : step_keep_record(step);
    if (!cart && !empty) {
        return APPLY_NO_MEMORY;
    }
    mmpool_tree_free(step->student->cart);
    step->student->cart = cart;
    return APPLY_OK;
}

apply_status_t apply_notice(const step_t *step)
{
    notice_t *notice = step_keep_event(step, sizeof *notice, offsetof(notice_t, event));
    if (!notice || apply_mail_queued(step) != APPLY_OK) {
        mmpool_tree_free(notice);
        return APPLY_NO_MEMORY;
    }
    notice->next = step->student->notices;
    step->student->notices = notice;
    for (int kept = 1; notice->next && kept < TERM_NOTICES_KEPT; kept++) {
        notice = notice->next;
    }
    mmpool_tree_free(notice->next);
    notice->next = NULL;
    return APPLY_OK;
}

apply_status_t apply_notices_read(const step_t *step)
{
    step->student->notices_read = step->event->number;
    return APPLY_OK;
}

/* A school has millions of these, a few dozen bytes each, so they come from the size classes,
 * which spend no header on an object. */
apply_status_t apply_completed(const step_t *step)
{
    const char *course = step->event->name;
    const char *grade = step->event->text ? step->event->text : "";
    size_t course_size = strlen(course) + 1;
    size_t grade_size = strlen(grade) + 1;
    completion_t *done = mmpool_class_alloc(sizeof *done + course_size + grade_size);
    if (!done) {
        return APPLY_NO_MEMORY;
    }
    memcpy(done->course, course, course_size);
    done->grade = memcpy(done->course + course_size, grade, grade_size);

    completion_t *earlier = student_completion(step->student, course);
    completion_t **link = &step->student->completions;
    while (*link != earlier) {
        link = &(*link)->next;
    }
    done->next = earlier ? earlier->next : NULL;
    *link = done;
    mmpool_class_free(earlier);
    return APPLY_OK;
}

/* The link that points at the event's override, or else the one that ends the list. */
static override_t **override_link(const step_t *step)
{
    const override_t *found = student_override(step->student, step->section, step->event->name);
    override_t **link = &step->student->overrides;
    while (*link != found) {
        link = &(*link)->next;
    }
    return link;
}

apply_status_t apply_override_granted(const step_t *step)
{
    override_t *granted = step_keep_event(step, sizeof *granted, offsetof(override_t, grant));
    if (!granted) {
        return APPLY_NO_MEMORY;
    }
    override_t **link = override_link(step);
    granted->section = step->section;
    granted->next = *link ? (*link)->next : NULL;
    mmpool_tree_free(*link);
    *link = granted;
    return APPLY_OK;
}

apply_status_t apply_override_revoked(const step_t *step)
{
    override_t **link = override_link(step);
    override_t *revoked = *link;
    if (!revoked) {
        return APPLY_DAMAGED;
    }
    *link = revoked->next;
    mmpool_tree_free(revoked);
    return APPLY_OK;
}
