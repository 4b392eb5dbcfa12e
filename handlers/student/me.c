/* What a student keeps beside the timetable: cart, ballot, notices and calendar. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "handlers/student/profile.h"
#include "registry/export/icalendar.h"
#include "registry/model/calendar.h"
#include "registry/rules/lottery.h"
#include "registry/rules/student.h"

void me_cart(call_t *call)
{
    static const change_t empty;
    const student_t *student = call_student(call);
    if (student) {
        render_record(&call->request->reply, NULL, &change_type,
                      student->cart ? student->cart : &empty);
        call_send(call, 200);
    }
}

static verdict_t decide_cart(call_t *call, draft_t *draft)
{
    return cart_save(draft, call_student_id(call), call->data);
}

void me_save_cart(call_t *call)
{
    if (args_record(call, &change_type)) {
        call_submit(call, decide_cart, me_cart);
    }
}

void me_ballot(call_t *call)
{
    static const ballot_t empty;
    const student_t *student = call_student(call);
    if (student) {
        render_record(&call->request->reply, NULL, &ballot_type,
                      student->ballot ? student->ballot : &empty);
        call_send(call, 200);
    }
}

static verdict_t decide_ballot(call_t *call, draft_t *draft)
{
    return lottery_rank(draft, call_student_id(call), call->data);
}

void me_save_ballot(call_t *call)
{
    if (args_record(call, &ballot_type)) {
        call_submit(call, decide_ballot, me_ballot);
    }
}

void me_notices(call_t *call)
{
    const student_t *student = call_student(call);
    if (!student) {
        return;
    }
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_puts(out, "{\"notices\":[");
    for (const notice_t *notice = student->notices; notice; notice = notice->next) {
        const event_t *event = &notice->event;
        render_open(out, NULL, '{');
        render_int(out, "seq", event->seq);
        render_instant(out, "time", event->time);
        render_text(out, "kind", event->name);
        render_optional_text(out, "section", event->section);
        render_text(out, "text", event->text);
        render_bool(out, "read", event->seq <= student->notices_read);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
    render_int(out, "unread", profile_unread(student));
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

static verdict_t decide_read(call_t *call, draft_t *draft)
{
    const json_t *seq = json_object_get(call->body, "seq");
    return notices_mark_read(draft, call_student_id(call),
                             json_is_integer(seq) ? json_integer_value(seq) : draft->term->seq);
}

/* The body is not read as a record, whose numbers are smaller than a sequence number can be. */
void me_read_notices(call_t *call)
{
    if (args_parse(call) < 0) {
        return;
    }
    const json_t *seq = json_object_get(call->body, "seq");
    bool is_seq = json_is_null(seq) || (json_is_integer(seq) && json_integer_value(seq) >= 0);
    if (json_object_size(call->body) == (is_seq ? 1 : 0)) {
        call_submit(call, decide_read, me_notices);
    } else {
        call_invalid(call, "The body may hold only \"seq\", a notice's sequence number.");
    }
}

void me_calendar(call_t *call)
{
    request_t *request = call->request;
    const student_t *student = call_student(call);
    if (!student) {
        return;
    }
    if (icalendar_write(call->term, student, calendar_now(), &request->reply) < 0) {
        reply_out_of_memory(request);
        return;
    }
    reply_header_lines(request, "Content-Disposition: attachment; filename=\"timetable.ics\"\r\n");
    reply_send(request, 200, "text/calendar; charset=utf-8");
}
