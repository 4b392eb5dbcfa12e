/* A registrar's routes for students. Their timetables are in changes.c. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "handlers/student/profile.h"
#include "registry/rules/registrar.h"

typedef struct {
    words_t words;
    const char *group;
    bool on_hold;
    mmpool_buf_t scratch;
} student_filter_t;

typedef struct {
    const student_spec_t *spec;
    char code[ACCESS_CODE_SIZE];
} admission_t;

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

static bool matches(student_filter_t *filter, const student_t *student)
{
    if (student->cancelled || (filter->on_hold && text_is_empty(student->spec->hold)) ||
        (filter->group && !student_in_group(student, filter->group))) {
        return false;
    }
    if (filter->words.count == 0) {
        return true;
    }
    filter->scratch.length = 0;
    words_fold(&filter->scratch, student->id);
    words_fold(&filter->scratch, student->spec->name);
    words_fold(&filter->scratch, student->spec->email);
    const char *text = mmpool_buf_string(&filter->scratch);
    return text && words_match(&filter->words, text);
}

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

/* The cursor is a student's number, which never changes. */
void admin_list_students(call_t *call)
{
    student_filter_t filter = {.group = args_text(call, "group")};
    int64_t start = 0;
    size_t room;
    if (args_limit(call, &room) < 0 || args_number(call, "cursor", &start) < 0 ||
        args_flag(call, "hold", &filter.on_hold) < 0) {
        return;
    }
    if (words_parse(&filter.words, args_text(call, "q"), call->request->pool) < 0) {
        reply_out_of_memory(call->request);
        return;
    }
    mmpool_buf_init(&filter.scratch, call->request->pool);

    mmpool_buf_t *out = &call->request->reply;
    int64_t total = 0;
    int64_t next = -1;
    mmpool_buf_puts(out, "{\"students\":[");
    for (int64_t i = 0; i < (int64_t)call->term->students.count; i++) {
        const student_t *student = call->term->students.items[i];
        if (!matches(&filter, student)) {
            continue;
        }
        total++;
        if (i >= start && room > 0) {
            render_row(out, student);
            room--;
        } else if (i >= start && next < 0) {
            next = i;
        }
    }
    mmpool_buf_putc(out, ']');
    render_int(out, "total", total);
    render_cursor(out, "next", next);
    mmpool_buf_putc(out, '}');
    out->failed |= filter.scratch.failed;
    call_send(call, 200);
}

/* Answers an addition, which has a code to show, or an edit. */
static void answer_stored(call_t *call)
{
    const admission_t *admission = call->data;
    const student_t *student = call_student(call);
    if (!student) {
        return;
    }
    mmpool_buf_putc(&call->request->reply, '{');
    profile_render(call, "student", student);
    if (admission) {
        render_text(&call->request->reply, "code", admission->code);
    }
    call_send_affected(call, admission ? 201 : 200);
}

static verdict_t decide_add(call_t *call, draft_t *draft)
{
    const admission_t *admission = call->data;
    const char *id = admission->spec->id;
    if (term_student(draft->term, id)) {
        return draft_refuse(draft, VERDICT_REFUSED, "already_exists",
                            "There is already a student %s.", id);
    }
    verdict_t verdict = student_put(draft, admission->spec);
    return verdict == VERDICT_DONE ? student_set_code(draft, id, admission->code) : verdict;
}

void admin_add_student(call_t *call)
{
    const student_spec_t *spec = args_record(call, &student_type);
    if (!spec || args_require(call, "student", spec->id) < 0) {
        return;
    }
    admission_t *admission = call_alloc_data(call, sizeof *admission);
    if (admission) {
        admission->spec = spec;
        access_new_code(admission->code);
        call->params[0] = spec->id;
        call_submit(call, decide_add, answer_stored);
    }
}

static verdict_t decide_edit(call_t *call, draft_t *draft)
{
    student_t *student;
    verdict_t verdict = draft_student(draft, call_student_id(call), &student);
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    student_spec_t spec = *student->spec;
    verdict = args_patch(call, draft, &student_type, &spec);
    if (verdict == VERDICT_DONE) {
        verdict = args_keep_id(draft, spec.id, student->id);
    }
    return verdict == VERDICT_DONE ? student_put(draft, &spec) : verdict;
}

void admin_edit_student(call_t *call)
{
    if (args_parse(call) == 0) {
        call_submit(call, decide_edit, answer_stored);
    }
}

static verdict_t decide_cancel(call_t *call, draft_t *draft)
{
    return student_cancel(draft, call_student_id(call), args_text(call, "reason"));
}

void admin_cancel_student(call_t *call)
{
    call_submit(call, decide_cancel, call_answer_cancelled);
}

static void answer_code(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_text(out, "student", call_student_id(call));
    render_text(out, "code", call->data);
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

static verdict_t decide_code(call_t *call, draft_t *draft)
{
    return student_set_code(draft, call_student_id(call), call->data);
}

void admin_reissue_code(call_t *call)
{
    char *code = call_alloc_data(call, ACCESS_CODE_SIZE);
    if (code) {
        access_new_code(code);
        call_submit(call, decide_code, answer_code);
    }
}

static verdict_t decide_result(call_t *call, draft_t *draft)
{
    const result_t *result = call->data;
    return student_complete(draft, call_student_id(call), result->course,
                            result->grade ? result->grade : "");
}

void admin_complete_course(call_t *call)
{
    const result_t *result = args_record(call, &result_type);
    if (result && args_require(call, "course", result->course) == 0) {
        call_submit(call, decide_result, profile_show);
    }
}

static verdict_t decide_grant(call_t *call, draft_t *draft)
{
    const grant_t *grant = call->data;
    return override_grant(draft, call_student_id(call), grant->section, grant->rule, grant->reason);
}

void admin_grant_override(call_t *call)
{
    const grant_t *grant = args_record(call, &grant_type);
    if (grant && args_require(call, "section", grant->section) == 0 &&
        args_require(call, "rule", grant->rule) == 0 &&
        args_require(call, "reason", grant->reason) == 0) {
        call_submit(call, decide_grant, profile_show);
    }
}

static verdict_t decide_revoke(call_t *call, draft_t *draft)
{
    return override_revoke(draft, call_student_id(call), call->params[1], call->params[2]);
}

void admin_revoke_override(call_t *call)
{
    call_submit(call, decide_revoke, profile_show);
}
