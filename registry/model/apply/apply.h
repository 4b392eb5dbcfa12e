/* What the files behind term_apply share. Each apply function allocates before it changes
 * anything, so that a failure leaves the term as it was. */
#ifndef REGISTRY_MODEL_APPLY_APPLY_H
#define REGISTRY_MODEL_APPLY_APPLY_H

#include "registry/model/term.h"

/* An event with its student and section looked up; either is NULL if the term lacks it. */
typedef struct {
    term_t *term;
    const event_t *event;
    student_t *student;
    section_t *section;
} step_t;

typedef apply_status_t apply_t(const step_t *step);

/* A copy of the event's record that the term owns, or NULL. */
void *step_keep_record(const step_t *step);

/* A zeroed object of `size` bytes that the term owns, with a copy of the event at `offset`. */
void *step_keep_event(const step_t *step, size_t size, size_t offset);

/* apply_marks.c */
apply_t apply_withdrawn, apply_consent_noted, apply_consent_closed;

/* Frees the list's mark for the section, if it has one. */
void marks_remove(mark_t **list, const section_t *section);

/* apply_lottery.c */
apply_t apply_lottery_scheduled, apply_lottery_cancelled, apply_ballot_cast, apply_lottery_closed,
    apply_lottery_drawn, apply_lottery_ordered, apply_lottery_receipt;

/* apply_seats.c */
apply_t apply_enrolled, apply_dropped, apply_waitlisted, apply_unwaitlisted;

/* apply_staff.c */
apply_t apply_registrar_added, apply_registrar_revoked, apply_staff_added, apply_staff_token_issued,
    apply_staff_signed_out, apply_key_replaced;

/* apply_student.c */
apply_t apply_student_changed, apply_student_cancelled, apply_student_erased, apply_code_issued,
    apply_signed_out, apply_cart_saved, apply_notice, apply_notices_read, apply_completed,
    apply_override_granted, apply_override_revoked;

/* outbox.c. apply_mail_queued also takes a notice, and queues it if it is to be mailed. */
apply_t apply_mail_switched, apply_mail_queued, apply_mail_taken, apply_mail_deferred,
    apply_mail_sent, apply_mail_failed;

#endif
