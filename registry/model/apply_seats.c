/* The events about enrolments and waitlist entries. */
#include "registry/model/apply.h"

#include <string.h>

apply_status_t apply_enrolled(const step_t *step)
{
    if (step->event->number < 0 || step->event->number > CREDITS_MAX || step->section->cancelled ||
        step->student->cancelled) {
        return APPLY_DAMAGED;
    }
    enrollment_t *enrollment = student_enrollment(step->student, step->section);
    if (!enrollment) {
        enrollment = mmpool_slab_alloc(step->term->enrollment_slab);
        if (!enrollment) {
            return APPLY_NO_MEMORY;
        }
        *enrollment = (enrollment_t){.student = step->student,
                                     .section = step->section,
                                     .seq = step->event->seq,
                                     .time = step->event->time};
        TAILQ_INSERT_TAIL(&step->student->enrollments, enrollment, of_student);
        TAILQ_INSERT_TAIL(&step->section->roster, enrollment, of_section);
        TAILQ_INSERT_TAIL(&step->term->enrollments, enrollment, of_term);
        step->section->enrolled++;
        step->section->version = step->event->seq;
        step->term->enrollment_count++;
    }
    step->student->credits += (int32_t)step->event->number - enrollment->credits;
    enrollment->credits = (int32_t)step->event->number;
    return APPLY_OK;
}

apply_status_t apply_dropped(const step_t *step)
{
    enrollment_t *enrollment = student_enrollment(step->student, step->section);
    if (!enrollment) {
        return APPLY_DAMAGED;
    }
    TAILQ_REMOVE(&step->student->enrollments, enrollment, of_student);
    TAILQ_REMOVE(&step->section->roster, enrollment, of_section);
    TAILQ_REMOVE(&step->term->enrollments, enrollment, of_term);
    step->student->credits -= enrollment->credits;
    step->section->enrolled--;
    step->section->version = step->event->seq;
    step->term->enrollment_count--;
    mmpool_slab_free(step->term->enrollment_slab, enrollment);
    return APPLY_OK;
}

static void free_waiter(term_t *term, waiter_t *waiter)
{
    for (place_t *place = waiter->places, *next; place; place = next) {
        next = place->next;
        mmpool_slab_free(term->place_slab, place);
    }
    mmpool_tree_free(waiter->change);
    mmpool_slab_free(term->waiter_slab, waiter);
}

/* Gives the waiter a place for each section that it adds, in no queue yet. */
static apply_status_t make_places(term_t *term, waiter_t *waiter)
{
    for (size_t i = waiter->change->add_count; i-- > 0;) {
        section_t *section = term_section(term, waiter->change->add[i].section);
        place_t *place = section ? mmpool_slab_alloc(term->place_slab) : NULL;
        if (!place) {
            return section ? APPLY_NO_MEMORY : APPLY_DAMAGED;
        }
        *place = (place_t){
            .waiter = waiter, .section = section, .next = waiter->places, .seq = waiter->seq};
        waiter->places = place;
    }
    return waiter->places ? APPLY_OK : APPLY_DAMAGED;
}

static void enqueue(term_t *term, waiter_t *waiter, int64_t seq)
{
    for (place_t *place = waiter->places; place; place = place->next) {
        TAILQ_INSERT_TAIL(&place->section->queue, place, of_section);
        place->section->waiting++;
        place->section->version = seq;
    }
    TAILQ_INSERT_TAIL(&waiter->student->waiters, waiter, of_student);
    TAILQ_INSERT_TAIL(&term->waiters, waiter, of_term);
    term->waiter_count++;
}

static void leave_queue(place_t *place, int64_t seq)
{
    TAILQ_REMOVE(&place->section->queue, place, of_section);
    place->section->waiting--;
    place->section->version = seq;
}

static void dequeue(term_t *term, waiter_t *waiter, int64_t seq)
{
    for (place_t *place = waiter->places; place; place = place->next) {
        leave_queue(place, seq);
    }
    TAILQ_REMOVE(&waiter->student->waiters, waiter, of_student);
    TAILQ_REMOVE(&term->waiters, waiter, of_term);
    term->waiter_count--;
}

static bool adds(const change_t *change, const section_t *section)
{
    for (size_t i = 0; i < change->add_count; i++) {
        if (strcmp(change->add[i].section, section->id) == 0) {
            return true;
        }
    }
    return false;
}

/* The entry keeps its places in the sections that it still adds, and can gain none. */
static apply_status_t amend(const step_t *step, waiter_t *waiter, change_t *change)
{
    size_t kept = 0;
    for (const place_t *place = waiter->places; place; place = place->next) {
        kept += adds(change, place->section);
    }
    if (kept == 0 || kept != change->add_count) {
        mmpool_tree_free(change);
        return APPLY_DAMAGED;
    }
    for (place_t **link = &waiter->places, *place; (place = *link);) {
        if (adds(change, place->section)) {
            link = &place->next;
        } else {
            *link = place->next;
            leave_queue(place, step->event->seq);
            mmpool_slab_free(step->term->place_slab, place);
        }
    }
    mmpool_tree_free(waiter->change);
    waiter->change = change;
    return APPLY_OK;
}

apply_status_t apply_waitlisted(const step_t *step)
{
    change_t *change = step_keep_record(step);
    if (!change) {
        return APPLY_NO_MEMORY;
    }
    waiter_t *waiter = student_waiter(step->student, step->section);
    if (waiter) {
        return amend(step, waiter, change);
    }
    waiter = mmpool_slab_alloc(step->term->waiter_slab);
    if (!waiter) {
        mmpool_tree_free(change);
        return APPLY_NO_MEMORY;
    }
    *waiter = (waiter_t){.student = step->student,
                         .change = change,
                         .seq = step->event->seq,
                         .time = step->event->time};
    apply_status_t status = make_places(step->term, waiter);
    if (status == APPLY_OK) {
        enqueue(step->term, waiter, step->event->seq);
    } else {
        free_waiter(step->term, waiter);
    }
    return status;
}

apply_status_t apply_unwaitlisted(const step_t *step)
{
    waiter_t *waiter = student_waiter(step->student, step->section);
    if (!waiter) {
        return APPLY_DAMAGED;
    }
    dequeue(step->term, waiter, step->event->seq);
    free_waiter(step->term, waiter);
    return APPLY_OK;
}
