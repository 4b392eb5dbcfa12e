#include "handlers/admin/staff.h"

#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/student/profile.h"

typedef struct {
    office_order_t order;
    staff_reply_t reply;
} submission_t;

static void render_moves(mmpool_buf_t *out, const char *key, const outcome_t *outcome,
                         office_effect_t effect)
{
    render_open(out, key, '[');
    const event_t *event = outcome->events;
    for (size_t i = 0; i < outcome->event_count; i++, event = event->next) {
        if (office_effect_of(event) == effect) {
            render_open(out, NULL, '{');
            render_text(out, "student", event->student);
            render_text(out, "section", event->section);
            mmpool_buf_putc(out, '}');
        }
    }
    mmpool_buf_putc(out, ']');
}

void staff_render_effects(mmpool_buf_t *out, const office_order_t *order, const outcome_t *outcome)
{
    render_bool(out, "dry_run", order->dry_run);
    render_problems(out, "affected", outcome->affected);
    render_moves(out, "promoted", outcome, EFFECT_PROMOTED);
    render_moves(out, "dropped", outcome, EFFECT_DROPPED);
    render_moves(out, "queued", outcome, EFFECT_QUEUED);
}

void staff_render_warnings(mmpool_buf_t *out, const warning_t *warnings)
{
    render_open(out, "warnings", '[');
    for (const warning_t *warning = warnings; warning; warning = warning->next) {
        json_put_comma(out);
        json_put_string(out, warning->text);
    }
    mmpool_buf_putc(out, ']');
}

int staff_render_file(call_t *call, const office_order_t *order)
{
    (void)order;
    const student_t *student = call_student(call);
    if (student) {
        profile_render_members(call, student);
    }
    return student ? 0 : -1;
}

static verdict_t patch_from_body(void *context, draft_t *draft, const record_type_t *type,
                                 void *record)
{
    const call_t *call = context;
    /* Times that come with a new zone are meant in that zone. */
    const char *zone = json_string_value(json_object_get(call->body, "timezone"));
    if (text_is_empty(zone)) {
        zone = draft->term->settings->timezone;
    }
    const char *error = NULL;
    parse_status_t status = record_read(type, record, call->body, zone, draft->pool, &error);
    if (status == PARSE_INVALID) {
        return draft_invalid(draft, "%s", error);
    }
    return status == PARSE_OK ? VERDICT_DONE : VERDICT_FAILED;
}

static verdict_t decide(call_t *call, draft_t *draft)
{
    return office_decide(&((submission_t *)call->data)->order, draft);
}

static void answer(call_t *call)
{
    const submission_t *submission = call->data;
    const office_order_t *order = &submission->order;
    const staff_reply_t *reply = &submission->reply;
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    if (reply->render && (!order->dry_run || reply->in_dry_run) && reply->render(call, order) < 0) {
        return;
    }
    staff_render_effects(out, order, call->outcome);
    staff_render_warnings(out, order->warnings);
    mmpool_buf_putc(out, '}');
    call_send(call, reply->creates && !order->dry_run ? 201 : 200);
}

/* A route that takes no body ignores one, but must not make a change that was meant as a trial. */
static int check_unread_body(call_t *call)
{
    request_t *request = call->request;
    json_t *body = NULL;
    const char *error = NULL;
    if (call->body || request->body_length == 0) {
        return 0;
    }
    parse_status_t status =
        json_parse(request->pool, request->body, request->body_length, &body, &error);
    if (status == PARSE_NO_MEMORY) {
        reply_out_of_memory(request);
        return -1;
    }
    if (status == PARSE_OK && json_object_get(body, "dry_run")) {
        return call_invalid(call, "\"dry_run\" goes in the query here, as in ?dry_run=true.");
    }
    return 0;
}

void staff_submit(call_t *call, office_order_t order, staff_reply_t reply)
{
    bool dry_run = false;
    if (args_flag(call, "dry_run", &dry_run) < 0 || check_unread_body(call) < 0) {
        return;
    }
    submission_t *submission = call_alloc_data(call, sizeof *submission);
    if (submission) {
        order.dry_run |= dry_run;
        order.patch = patch_from_body;
        order.context = call;
        *submission = (submission_t){order, reply};
        call->command.dry_run = order.dry_run;
        call_submit(call, decide, answer);
    }
}
