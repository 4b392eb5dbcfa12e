/* A registrar's routes for students. Their timetables are in timetables.c. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/office/lists.h"

/* The cursor is a student's number, which never changes. */
typedef struct {
    mmpool_buf_t *out;
    int64_t start, next, total;
    size_t room;
} student_page_t;

typedef struct {
    const char *course, *grade;
} result_t;

typedef struct {
    const char *section, *rule, *reason;
} grant_t;

static const field_t result_fields[] = {
    ARGS_FIELD(result_t, course, TEXT),
    ARGS_FIELD(result_t, grade, TEXT),
    {0},
};
static const field_t grant_fields[] = {
    ARGS_FIELD(grant_t, section, TEXT),
    ARGS_FIELD(grant_t, rule, TEXT),
    ARGS_FIELD(grant_t, reason, TEXT),
    {0},
};
static const record_type_t result_type = {sizeof(result_t), result_fields, false};
static const record_type_t grant_type = {sizeof(grant_t), grant_fields, false};

static void render_row(mmpool_buf_t *out, const student_t *student)
{
    int64_t enrolled = 0;
    int64_t waitlisted = 0;
    const enrollment_t *enrollment;
    const waiter_t *waiter;
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        enrolled++;
    }
    TAILQ_FOREACH (waiter, &student->waiters, of_student) {
        waitlisted++;
    }
    render_open(out, NULL, '{');
    record_write_members(&student_type, student->spec, true, out);
    render_credits(out, "credits", student->credits);
    render_int(out, "enrolled_count", enrolled);
    render_int(out, "waitlisted_count", waitlisted);
    mmpool_buf_putc(out, '}');
}

static void put_match(void *context, const student_t *student)
{
    student_page_t *page = context;
    int64_t number = (int64_t)student->number;
    page->total++;
    if (number >= page->start && page->room > 0) {
        render_row(page->out, student);
        page->room--;
    } else if (number >= page->start && page->next < 0) {
        page->next = number;
    }
}

void admin_list_students(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    student_query_t query = {.words = args_text(call, "q"), .group = args_text(call, "group")};
    student_page_t page = {.out = out, .next = -1};
    if (args_limit(call, &page.room) < 0 || args_number(call, "cursor", &page.start) < 0 ||
        args_flag(call, "hold", &query.on_hold) < 0) {
        return;
    }
    mmpool_buf_puts(out, "{\"students\":[");
    size_t no_rows = out->length;
    if (office_list_students(call->term, &query, call->request->pool, put_match, &page) < 0) {
        out->failed = true;
    }
    /* A help desk finds one student at a time, and otherwise learns only how many match. */
    if (call->identity.role != ROLE_REGISTRAR && page.total != 1) {
        out->length = no_rows;
        page.next = -1;
    }
    mmpool_buf_putc(out, ']');
    render_int(out, "total", page.total);
    render_cursor(out, "next", page.next);
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

/* For an edit, or an addition, which has a code to show. */
static int render_student(call_t *call, const office_order_t *order)
{
    mmpool_buf_t *out = &call->request->reply;
    render_open(out, "student", '{');
    if (staff_render_file(call, order) < 0) {
        return -1;
    }
    mmpool_buf_putc(out, '}');
    if (order->credential[0]) {
        render_text(out, "code", order->credential);
    }
    return 0;
}

void admin_add_student(call_t *call)
{
    const student_spec_t *spec = args_record(call, &student_type);
    if (spec && args_require(call, "student", spec->id) == 0) {
        call->params[0] = spec->id;
        staff_submit(call, (office_order_t){.action = &office_add_student, .student = spec->id},
                     (staff_reply_t){.render = render_student, .creates = true});
    }
}

void admin_edit_student(call_t *call)
{
    office_order_t order = {.action = &office_edit_student, .student = call->params[0]};
    if (args_parse(call) == 0) {
        staff_submit(call, order, (staff_reply_t){.render = render_student});
    }
}

void admin_cancel_student(call_t *call)
{
    office_order_t order = {.action = &office_cancel_student,
                            .student = call->params[0],
                            .reason = args_text(call, "reason")};
    staff_submit(call, order, (staff_reply_t){0});
}

static int check_purged(call_t *call, const office_order_t *order)
{
    (void)order;
    if (call->outcome->unpurged) {
        const char *detail = mmpool_printf(call->request->pool,
                                           "The student is erased, but the database's files may "
                                           "still hold the text, so erase them again: %s",
                                           call->outcome->unpurged);
        reply_problem(call->request, 409, "not_purged", detail ? detail : call->outcome->unpurged);
        return -1;
    }
    return 0;
}

void admin_erase_student(call_t *call)
{
    office_order_t order = {.action = &office_erase_student, .student = call->params[0]};
    staff_submit(call, order, (staff_reply_t){.render = check_purged});
}

static int render_code(call_t *call, const office_order_t *order)
{
    render_text(&call->request->reply, "student", order->student);
    render_text(&call->request->reply, "code", order->credential);
    return 0;
}

void admin_reissue_code(call_t *call)
{
    office_order_t order = {.action = &office_issue_code, .student = call->params[0]};
    staff_submit(call, order, (staff_reply_t){.render = render_code});
}

void admin_complete_course(call_t *call)
{
    const result_t *result = args_record(call, &result_type);
    if (result && args_require(call, "course", result->course) == 0) {
        office_order_t order = {.action = &office_complete_course,
                                .student = call->params[0],
                                .name = result->course,
                                .grade = result->grade};
        staff_submit(call, order, (staff_reply_t){.render = staff_render_file});
    }
}

void admin_grant_override(call_t *call)
{
    const grant_t *grant = args_record(call, &grant_type);
    if (grant && args_require(call, "section", grant->section) == 0 &&
        args_require(call, "rule", grant->rule) == 0 &&
        args_require(call, "reason", grant->reason) == 0) {
        office_order_t order = {.action = &office_grant_override,
                                .student = call->params[0],
                                .section = grant->section,
                                .name = grant->rule,
                                .reason = grant->reason};
        staff_submit(call, order, (staff_reply_t){.render = staff_render_file});
    }
}

void admin_revoke_override(call_t *call)
{
    office_order_t order = {.action = &office_revoke_override,
                            .student = call->params[0],
                            .section = call->params[1],
                            .name = call->params[2]};
    staff_submit(call, order, (staff_reply_t){.render = staff_render_file});
}
