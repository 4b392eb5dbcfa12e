/* The events about mail. One about a letter that is not there changes nothing, since erasing a
 * student takes away their letters. */
#include "registry/model/outbox.h"

#include <stdio.h>
#include <string.h>

#include "registry/model/apply/apply.h"
#include "registry/model/text.h"

#define FIRST_WAIT_MS 2000
#define LONGEST_WAIT_MS ((int64_t)60 * 60 * 1000)

bool letter_is_code(const letter_t *letter)
{
    return strcmp(letter->event.name, OUTBOX_CODE) == 0;
}

int64_t letter_due(const letter_t *letter)
{
    if (letter->taken_at || !letter->refused_at) {
        return letter->taken_at ? letter->taken_at + OUTBOX_LEASE_MS : 0;
    }
    int64_t wait = letter->refused_at - letter->refused_since + FIRST_WAIT_MS;
    return letter->refused_at + (wait < LONGEST_WAIT_MS ? wait : LONGEST_WAIT_MS);
}

letter_t *outbox_find(const outbox_t *outbox, int64_t id)
{
    /* From both ends, since a snapshot speaks of the letter that it has just added. */
    letter_t *last = TAILQ_LAST(&outbox->letters, letters);
    if (last && last->event.number == id) {
        return last;
    }
    letter_t *letter = TAILQ_FIRST(&outbox->letters);
    while (letter && letter->event.number != id) {
        letter = TAILQ_NEXT(letter, link);
    }
    return letter;
}

letter_t *outbox_next(const outbox_t *outbox, int64_t now)
{
    letter_t *letter = TAILQ_FIRST(&outbox->letters);
    while (letter && letter_due(letter) > now) {
        letter = TAILQ_NEXT(letter, link);
    }
    return letter;
}

int64_t outbox_oldest(const outbox_t *outbox)
{
    int64_t oldest = 0;
    const letter_t *letter;
    TAILQ_FOREACH (letter, &outbox->letters, link) {
        if (!oldest || letter->event.time < oldest) {
            oldest = letter->event.time;
        }
    }
    return oldest;
}

apply_status_t apply_mail_switched(const step_t *step)
{
    outbox_t *outbox = &step->term->outbox;
    outbox->on = step->event->kind == EVENT_MAIL_STARTED;
    outbox->stopped_seq = outbox->on ? 0 : step->event->seq;
    return APPLY_OK;
}

apply_status_t apply_mail_queued(const step_t *step)
{
    const event_t *event = step->event;
    bool is_notice = event->kind == EVENT_NOTICE;
    outbox_t *outbox = &step->term->outbox;
    if (is_notice && (!outbox->on || text_is_empty(step->student->spec->email))) {
        return APPLY_OK;
    }
    letter_t *letter = step_keep_event(step, sizeof *letter, offsetof(letter_t, event));
    if (!letter) {
        return APPLY_NO_MEMORY;
    }
    letter->student = step->student;
    letter->event.kind = EVENT_MAIL_QUEUED;
    letter->event.record = NULL;
    letter->event.number = is_notice || !event->number ? event->seq : event->number;
    letter->student->mailbox.code_waits |= letter_is_code(letter);
    TAILQ_INSERT_TAIL(&outbox->letters, letter, link);
    outbox->letter_count++;
    return APPLY_OK;
}

apply_status_t apply_mail_taken(const step_t *step)
{
    outbox_t *outbox = &step->term->outbox;
    letter_t *letter = outbox_find(outbox, step->event->number);
    outbox->taken_at = step->event->time;
    if (letter) {
        letter->taken_at = step->event->time;
    }
    return APPLY_OK;
}

apply_status_t apply_mail_deferred(const step_t *step)
{
    const event_t *event = step->event;
    outbox_t *outbox = &step->term->outbox;
    letter_t *letter = outbox_find(outbox, event->number);
    (void)snprintf(outbox->trouble, sizeof outbox->trouble, "%s", event->text ? event->text : "");
    if (letter) {
        letter->taken_at = 0;
    }
    if (letter && event->name && strcmp(event->name, OUTBOX_THIS_LETTER) == 0) {
        letter->refused_at = event->time;
        letter->refused_since = letter->refused_since ? letter->refused_since : event->time;
        TAILQ_REMOVE(&outbox->letters, letter, link);
        TAILQ_INSERT_TAIL(&outbox->letters, letter, link);
    }
    return APPLY_OK;
}

/* Ends the event's letter. `failure` is NULL if it was sent. */
static void settle(const step_t *step, letter_t *failure)
{
    outbox_t *outbox = &step->term->outbox;
    mailbox_t *mailbox = &step->student->mailbox;
    letter_t *letter = outbox_find(outbox, step->event->number);
    if (letter) {
        letter->student->mailbox.code_waits &= !letter_is_code(letter);
        TAILQ_REMOVE(&outbox->letters, letter, link);
        outbox->letter_count--;
        mmpool_tree_free(letter);
    }
    if (mailbox->failure) {
        TAILQ_REMOVE(&outbox->failures, mailbox->failure, link);
        outbox->failure_count--;
        mmpool_tree_free(mailbox->failure);
    }
    mailbox->failure = failure;
    if (failure) {
        failure->student = step->student;
        TAILQ_INSERT_TAIL(&outbox->failures, failure, link);
        outbox->failure_count++;
    }
    outbox->trouble[0] = '\0';
}

apply_status_t apply_mail_sent(const step_t *step)
{
    const char *name = step->event->name;
    step->student->mailbox.code_sent |= name && strcmp(name, OUTBOX_CODE) == 0;
    settle(step, NULL);
    return APPLY_OK;
}

apply_status_t apply_mail_failed(const step_t *step)
{
    letter_t *failure = step_keep_event(step, sizeof *failure, offsetof(letter_t, event));
    if (failure) {
        settle(step, failure);
    }
    return failure ? APPLY_OK : APPLY_NO_MEMORY;
}
