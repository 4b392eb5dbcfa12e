/* What a student keeps beside the timetable: cart, ballot, notices and calendar. */
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "handlers/student/ballot.h"
#include "handlers/student/profile.h"
#include "registry/export/icalendar.h"
#include "registry/model/calendar.h"
#include "registry/model/notice.h"
#include "registry/rules/judge.h"
#include "registry/rules/lottery.h"
#include "registry/rules/student.h"

#define TAG_BYTES 12
#define TAG_SIZE (2 * TAG_BYTES + 1)

/* A cart or a ballot: a record that is replaced whole, and whose ETag is the hash of its JSON. */
typedef struct {
    const record_type_t *type;
    const void *(*of)(const student_t *student); /* never NULL */
    verdict_t (*save)(draft_t *draft, const char *student, const void *record);
    call_answer_t show;
    void (*render)(mmpool_buf_t *out, const void *record); /* its members */
    void (*warn)(call_t *call, const student_t *student);  /* adds `remarks`; may be NULL */
    const char *remarks; /* a member that is no part of the record, and that a client may echo */
} paper_t;

typedef struct {
    const paper_t *paper;
    const void *record;
    const char *if_match; /* or NULL */
} saving_t;

/* Leaves the object open, for members that are no part of the record. */
static void render_tagged(mmpool_buf_t *out, const paper_t *paper, const student_t *student,
                          char tag[TAG_SIZE])
{
    unsigned char hash[crypto_generichash_BYTES_MIN];
    size_t start = out->length;
    mmpool_buf_putc(out, '{');
    paper->render(out, paper->of(student));
    const char *json = out->failed ? "" : out->data + start;
    crypto_generichash(hash, sizeof hash, (const unsigned char *)json,
                       out->failed ? 0 : out->length - start, NULL, 0);
    sodium_bin2hex(tag, TAG_SIZE, hash, TAG_BYTES);
}

static void show_paper(call_t *call, const paper_t *paper)
{
    const student_t *student = call_student(call);
    if (student) {
        char tag[TAG_SIZE], quoted[TAG_SIZE + 2];
        render_tagged(&call->request->reply, paper, student, tag);
        if (paper->warn) {
            paper->warn(call, student);
        }
        mmpool_buf_putc(&call->request->reply, '}');
        snprintf(quoted, sizeof quoted, "\"%s\"", tag);
        reply_header(call->request, "ETag", quoted);
        call_send(call, 200);
    }
}

/* The condition is tested here, where no other write can come between the test and the save. A
 * repeat of a write whose reply was lost finds its own result, and passes (RFC 9110, 13.1.1). */
static verdict_t decide_saving(call_t *call, draft_t *draft)
{
    const saving_t *saving = call->data;
    const paper_t *paper = saving->paper;
    const student_t *student = term_student(draft->term, call_student_id(call));
    if (student && saving->if_match && strcmp(saving->if_match, "*") != 0 &&
        !record_equal(paper->type, saving->record, paper->of(student))) {
        char tag[TAG_SIZE];
        mmpool_buf_t json;
        mmpool_buf_init(&json, draft->pool);
        render_tagged(&json, paper, student, tag);
        if (json.failed) {
            return VERDICT_FAILED;
        }
        /* A proxy that compresses a reply makes its tag weak, or adds to it. */
        if (!strstr(saving->if_match, tag)) {
            return draft_tell(draft, VERDICT_REFUSED, MESSAGE(STALE_COPY));
        }
    }
    return paper->save(draft, call_student_id(call), saving->record);
}

static void refuse_saving(call_t *call)
{
    const problem_t *problem = call->outcome->problems;
    if (problem && problem->message && problem->message->id == MESSAGE_STALE_COPY) {
        call_tell(call, 412, problem->message);
    } else {
        call_refuse(call, call->outcome->verdict, problem);
    }
}

static void save_paper(call_t *call, const paper_t *paper)
{
    const void *record = args_record_except(call, paper->type, paper->remarks);
    saving_t *saving = record ? call_alloc_data(call, sizeof *saving) : NULL;
    if (saving) {
        *saving = (saving_t){paper, record, request_header(call->request, "If-Match")};
        call->refused = refuse_saving;
        call_submit(call, decide_saving, paper->show);
    }
}

static const void *cart_of(const student_t *student)
{
    static const change_t empty;
    return student->cart ? student->cart : &empty;
}

static verdict_t save_cart(draft_t *draft, const char *student, const void *record)
{
    return cart_save(draft, student, record);
}

static void render_cart(mmpool_buf_t *out, const void *record)
{
    record_write_members(&change_type, record, true, out);
}

static const paper_t cart = {&change_type, cart_of, save_cart, me_cart, render_cart, NULL, NULL};

void me_cart(call_t *call)
{
    show_paper(call, &cart);
}

static void check_cart(call_t *call, const student_t *student)
{
    request_t *request = call->request;
    problem_t *problems = NULL;
    request->reply.failed |= judge_change(call->term, student, cart_of(student), calendar_now(),
                                          RULE_NONE, request->pool, &problems) == VERDICT_FAILED;
    render_problems(&request->reply, "problems", problems);
}

static void show_checked_cart(call_t *call);

static const paper_t checked_cart = {&change_type, cart_of,    save_cart, show_checked_cart,
                                     render_cart,  check_cart, "problems"};

static void show_checked_cart(call_t *call)
{
    show_paper(call, &checked_cart);
}

void me_save_cart(call_t *call)
{
    bool checked = false;
    if (args_flag(call, "check", &checked) == 0) {
        save_paper(call, checked ? &checked_cart : &cart);
    }
}

void me_render_with_cart(call_t *call, const student_t *student)
{
    mmpool_buf_t *out = &call->request->reply;
    char tag[TAG_SIZE];
    mmpool_buf_putc(out, '{');
    profile_render_members(call, student);
    json_put_key(out, "cart");
    render_tagged(out, &cart, student, tag);
    mmpool_buf_puts(out, "},\"cart_etag\":\"\\\"");
    mmpool_buf_puts(out, tag);
    mmpool_buf_puts(out, "\\\"\"}");
}

static const void *ballot_of(const student_t *student)
{
    return student->ballot ? student->ballot : &no_ballot;
}

static verdict_t save_ballot(draft_t *draft, const char *student, const void *record)
{
    return lottery_rank(draft, student, record);
}

static const paper_t ballot = {
    &ballot_type,           ballot_of, save_ballot, me_ballot, ballot_render_members,
    ballot_render_warnings, "warnings"};

void me_ballot(call_t *call)
{
    show_paper(call, &ballot);
}

void me_save_ballot(call_t *call)
{
    save_paper(call, &ballot);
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
        char kind[NOTICE_KIND_SIZE];
        render_text(out, "kind", notice_plain_name(event, kind));
        render_optional_text(out, "section", event->section);
        render_text(out, "text", event->text);
        notice_write_message(event, out);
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
