/* What staff work through: requests for consent, lapsed prerequisites, short blocks and holds. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "handlers/student/profile.h"
#include "registry/office/reports.h"
#include "registry/rules/recheck.h"

typedef struct {
    const char *reason;
} reasoned_t;

static const field_t reasoned_fields[] = {
    ARGS_FIELD(reasoned_t, reason, TEXT),
    {0},
};
static const record_type_t reasoned_type = {.size = sizeof(reasoned_t), .fields = reasoned_fields};

static void open_row(mmpool_buf_t *out, const student_t *student)
{
    render_open(out, NULL, '{');
    render_text(out, "student", student->id);
    render_text(out, "name", student->spec->name);
}

static void send_list(call_t *call)
{
    mmpool_buf_puts(&call->request->reply, "]}");
    call_send(call, 200);
}

static void put_request(void *context, const student_t *student, const mark_t *mark)
{
    call_t *call = context;
    mmpool_buf_t *out = &call->request->reply;
    if (call_covers(call, mark->section)) {
        open_row(out, student);
        render_text(out, "section", mark->section->id);
        render_optional_text(out, "note", mark->event.text);
        render_instant(out, "since", mark->event.time);
        mmpool_buf_putc(out, '}');
    }
}

void admin_list_consents(call_t *call)
{
    mmpool_buf_puts(&call->request->reply, "{\"requests\":[");
    office_list_requests(call->term, put_request, call);
    send_list(call);
}

static void answer_request(call_t *call, const office_action_t *action)
{
    const reasoned_t *body = args_record(call, &reasoned_type);
    if (body) {
        office_order_t order = {.action = action,
                                .section = call->params[0],
                                .student = call->params[1],
                                .reason = body->reason};
        staff_submit(call, order, (staff_reply_t){0});
    }
}

void admin_grant_consent(call_t *call)
{
    answer_request(call, &office_grant_consent);
}

void admin_decline_consent(call_t *call)
{
    answer_request(call, &office_decline_consent);
}

static void put_unqualified(void *context, const enrollment_t *enrollment)
{
    call_t *call = context;
    mmpool_buf_t *out = &call->request->reply;
    const char *reason = recheck_reason(call->term, enrollment, call->request->pool);
    out->failed |= !reason;
    open_row(out, enrollment->student);
    render_text(out, "section", enrollment->section->id);
    render_text(out, "reason", reason);
    mmpool_buf_putc(out, '}');
}

void admin_recheck(call_t *call)
{
    mmpool_buf_puts(&call->request->reply, "{\"enrollments\":[");
    office_list_unqualified(call->term, put_unqualified, call);
    send_list(call);
}

void admin_drop_unqualified(call_t *call)
{
    staff_submit(call, (office_order_t){.action = &office_drop_unqualified}, (staff_reply_t){0});
}

static void put_short(void *out, const student_t *student, const block_t *block)
{
    open_row(out, student);
    profile_render_shortfall(out, student, block);
    mmpool_buf_putc(out, '}');
}

void admin_list_short(call_t *call)
{
    mmpool_buf_puts(&call->request->reply, "{\"short\":[");
    office_list_short(call->term, put_short, &call->request->reply);
    send_list(call);
}

void admin_place_hold(call_t *call)
{
    const reasoned_t *body = args_record(call, &reasoned_type);
    if (body && args_require(call, "reason", body->reason) == 0) {
        office_order_t order = {.action = &office_place_hold,
                                .student = call->params[0],
                                .name = call->params[1],
                                .reason = body->reason};
        staff_submit(call, order, (staff_reply_t){.render = staff_render_file});
    }
}

void admin_lift_hold(call_t *call)
{
    office_order_t order = {
        .action = &office_lift_hold, .student = call->params[0], .name = call->params[1]};
    staff_submit(call, order, (staff_reply_t){.render = staff_render_file});
}
