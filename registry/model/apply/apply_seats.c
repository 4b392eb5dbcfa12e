/* The events about enrolments and waitlist entries. */
#include "registry/model/apply/apply.h"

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
        section_touch(step->term, step->section, step->event->seq);
        step->term->enrollment_count++;
        marks_remove(&step->student->withdrawals, step->section);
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
    section_touch(step->term, step->section, step->event->seq);
    step->term->enrollment_count--;
    mmpool_slab_free(step->term->enrollment_slab, enrollment);
    return APPLY_OK;
}

static void free_places(term_t *term, place_t *place)
{
    for (place_t *next; place; place = next) {
        next = place->next;
        mmpool_slab_free(term->place_slab, place);
    }
}

static void free_waiter(term_t *term, waiter_t *waiter)
{
    free_places(term, waiter->places);
    mmpool_tree_free(waiter->change);
    mmpool_slab_free(term->waiter_slab, waiter);
}

/* Makes the waiter a place for each section that the change adds, in no queue yet. */
static apply_status_t make_places(term_t *term, waiter_t *waiter, const change_t *change,
                                  place_t **places)
{
    for (size_t i = change->add_count; i-- > 0;) {
        section_t *section = term_section(term, change->add[i].section);
        place_t *place = section ? mmpool_slab_alloc(term->place_slab) : NULL;
        if (!place) {
            return section ? APPLY_NO_MEMORY : APPLY_DAMAGED;
        }
        *place =
            (place_t){.waiter = waiter, .section = section, .next = *places, .seq = waiter->seq};
        *places = place;
    }
    return *places ? APPLY_OK : APPLY_DAMAGED;
}

/* A new entry goes to the back. One that has changed its lab finds its turn among the others. */
static void join_queues(term_t *term, waiter_t *waiter, bool is_newest, int64_t seq)
{
    for (place_t *place = waiter->places; place; place = place->next) {
        section_t *section = place->section;
        place_t *behind = is_newest ? NULL : TAILQ_FIRST(&section->queue);
        while (behind && behind->seq < place->seq) {
            behind = TAILQ_NEXT(behind, of_section);
        }
        if (behind) {
            TAILQ_INSERT_BEFORE(behind, place, of_section);
        } else {
            TAILQ_INSERT_TAIL(&section->queue, place, of_section);
        }
        section->waiting++;
        section->waiting_any_lab += waiter->any_lab;
        section_touch(term, section, seq);
    }
}

static void leave_queues(term_t *term, waiter_t *waiter, int64_t seq)
{
    for (place_t *place = waiter->places; place; place = place->next) {
        TAILQ_REMOVE(&place->section->queue, place, of_section);
        place->section->waiting--;
        place->section->waiting_any_lab -= waiter->any_lab;
        section_touch(term, place->section, seq);
    }
}

static void enqueue(term_t *term, waiter_t *waiter, int64_t seq)
{
    join_queues(term, waiter, true, seq);
    TAILQ_INSERT_TAIL(&waiter->student->waiters, waiter, of_student);
    TAILQ_INSERT_TAIL(&term->waiters, waiter, of_term);
    term->waiter_count++;
}

static void dequeue(term_t *term, waiter_t *waiter, int64_t seq)
{
    leave_queues(term, waiter, seq);
    TAILQ_REMOVE(&waiter->student->waiters, waiter, of_student);
    TAILQ_REMOVE(&term->waiters, waiter, of_term);
    term->waiter_count--;
}

/* The entry keeps its turn. It can gain a place only by WAIT_NEW_LAB, and none of another's. */
static apply_status_t amend(const step_t *step, waiter_t *waiter, change_t *change)
{
    place_t *places = NULL;
    apply_status_t status = make_places(step->term, waiter, change, &places);
    for (const place_t *place = places; place && status == APPLY_OK; place = place->next) {
        const waiter_t *there = student_waiter(step->student, place->section);
        bool allowed = there ? there == waiter : (step->event->number & WAIT_NEW_LAB) != 0;
        status = allowed ? APPLY_OK : APPLY_DAMAGED;
    }
    if (status != APPLY_OK) {
        free_places(step->term, places);
        mmpool_tree_free(change);
        return status;
    }
    leave_queues(step->term, waiter, step->event->seq);
    free_places(step->term, waiter->places);
    mmpool_tree_free(waiter->change);
    waiter->places = places;
    waiter->change = change;
    waiter->any_lab = step->event->number & WAIT_ANY_LAB;
    join_queues(step->term, waiter, false, step->event->seq);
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
                         .time = step->event->time,
                         .any_lab = step->event->number & WAIT_ANY_LAB};
    apply_status_t status = make_places(step->term, waiter, change, &waiter->places);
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
