#include "registry/office/mail.h"

#include "registry/model/text.h"
#include "registry/office/actions.h"
#include "registry/rules/registrar.h"

/* How long the mail server may put off one letter. */
#define PATIENCE_MS ((int64_t)3 * 24 * 60 * 60 * 1000)

static bool has_address(const student_t *student)
{
    return !text_is_empty(student->spec->email);
}

/* Oldest first. */
static verdict_t queue_notices(draft_t *draft, const notice_t *notice, int64_t since)
{
    if (!notice || notice->event.seq <= since) {
        return VERDICT_DONE;
    }
    const event_t *told = &notice->event;
    verdict_t verdict = queue_notices(draft, notice->next, since);
    return verdict ? verdict
                   : draft_emit(draft, (event_t){.kind = EVENT_MAIL_QUEUED,
                                                 .student = told->student,
                                                 .section = told->section,
                                                 .name = "notice",
                                                 .number = told->seq,
                                                 .text = told->text});
}

verdict_t mail_start(draft_t *draft, int64_t since)
{
    const term_t *term = draft->term;
    if (term->outbox.on) {
        return VERDICT_DONE;
    }
    since = since > term->outbox.stopped_seq ? since : term->outbox.stopped_seq;
    verdict_t verdict = draft_emit(draft, (event_t){.kind = EVENT_MAIL_STARTED});
    for (size_t i = 0; !verdict && i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        verdict = has_address(student) ? queue_notices(draft, student->notices, since) : verdict;
    }
    return verdict;
}

verdict_t mail_stop(draft_t *draft)
{
    return draft->term->outbox.on ? draft_emit(draft, (event_t){.kind = EVENT_MAIL_STOPPED})
                                  : VERDICT_DONE;
}

verdict_t mail_take(draft_t *draft, int64_t gap_ms, int64_t *id)
{
    const outbox_t *outbox = &draft->term->outbox;
    const letter_t *letter = outbox_next(outbox, draft->now);
    *id = letter && draft->now >= outbox->taken_at + gap_ms ? letter->event.number : 0;
    return *id ? draft_emit(draft, (event_t){.kind = EVENT_MAIL_TAKEN, .number = *id})
               : VERDICT_DONE;
}

verdict_t mail_settle(draft_t *draft, int64_t id, const mail_report_t *report, const char *code)
{
    const letter_t *letter = outbox_find(&draft->term->outbox, id);
    if (!letter) {
        return VERDICT_DONE;
    }
    const student_t *student = letter->student;
    event_t event = {.student = student->id,
                     .name = letter_is_code(letter) ? OUTBOX_CODE : "notice",
                     .number = id,
                     .text = report->reason};
    bool is_hopeless = letter->refused_since && draft->now - letter->refused_since > PATIENCE_MS;
    if (report->result == MAIL_SERVER_AWAY) {
        event = (event_t){.kind = EVENT_MAIL_DEFERRED, .number = id, .text = report->reason};
    } else if (report->result == MAIL_PUT_OFF && !is_hopeless) {
        event.kind = EVENT_MAIL_DEFERRED;
        event.name = OUTBOX_THIS_LETTER;
    } else if (report->result != MAIL_SENT) {
        event.kind = EVENT_MAIL_FAILED;
    } else {
        event.kind = EVENT_MAIL_SENT;
        event.text = NULL;
        if (letter_is_code(letter) && !student->cancelled &&
            student_set_code(draft, student->id, code) != VERDICT_DONE) {
            return VERDICT_FAILED;
        }
    }
    return draft_emit(draft, event);
}

static verdict_t queue_code(office_order_t *order, draft_t *draft, const student_t *student)
{
    if (student->mailbox.code_waits) {
        return VERDICT_DONE;
    }
    order->code_count++;
    return draft_emit(
        draft, (event_t){.kind = EVENT_MAIL_QUEUED, .student = student->id, .name = OUTBOX_CODE});
}

static verdict_t mail_one_code(office_order_t *order, draft_t *draft)
{
    student_t *student;
    verdict_t verdict = draft_student(draft, order->student, &student);
    if (!verdict && !has_address(student)) {
        return draft_refuse(draft, VERDICT_REFUSED, "no_address",
                            "Student %s has no email address.", student->id);
    }
    return verdict ? verdict : queue_code(order, draft, student);
}

static verdict_t mail_codes(office_order_t *order, draft_t *draft)
{
    const term_t *term = draft->term;
    order->code_count = 0;
    if (!term->outbox.on) {
        return draft_refuse(draft, VERDICT_REFUSED, "mail_off",
                            "Mail is off. Start the server with MILLENNIUM_SMTP_URL first.");
    }
    if (order->student) {
        return mail_one_code(order, draft);
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; !verdict && i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        if (!student->cancelled && has_address(student) &&
            (order->again || !student->mailbox.code_sent)) {
            verdict = queue_code(order, draft, student);
        }
    }
    return verdict;
}

static void warn_of_no_address(const office_order_t *order, warnings_t *warnings)
{
    const index_t *students = &warnings->term->students;
    const student_t *first = NULL;
    size_t count = 0;
    for (size_t i = 0; !order->student && i < students->count; i++) {
        const student_t *student = students->items[i];
        if (!student->cancelled && !has_address(student) && count++ == 0) {
            first = student;
        }
    }
    if (count == 1) {
        warnings_add(warnings, NULL, "%s has no email address, and gets no code", first->id);
    } else if (first) {
        warnings_add(warnings, NULL,
                     "%zu students, such as %s, have no email address, and get no code", count,
                     first->id);
    }
}

const office_action_t office_mail_codes = {.decide = mail_codes, .warn = warn_of_no_address};
