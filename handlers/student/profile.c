#include "handlers/student/profile.h"

#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"
#include "registry/rules/consent.h"
#include "registry/rules/judge.h"

int64_t profile_unread(const student_t *student)
{
    int64_t count = 0;
    for (const notice_t *notice = student->notices; notice; notice = notice->next) {
        count += notice->event.seq > student->notices_read;
    }
    return count;
}

const problem_t *profile_judge_waiter(call_t *call, const waiter_t *waiter)
{
    problem_t *problems = NULL;
    if (judge_waiter(call->term, waiter, calendar_now(), call->request->pool, &problems) ==
        VERDICT_FAILED) {
        call->request->reply.failed = true;
    }
    return problems;
}

void profile_render_place(mmpool_buf_t *out, const place_t *place, int32_t position,
                          const problem_t *problems)
{
    render_int(out, "position", position);
    render_instant(out, "since", place->waiter->time);
    if (place->waiter->any_lab) {
        render_bool(out, "any_lab", true);
    }
    render_problems(out, "problems", problems);
}

static void render_enrollments(mmpool_buf_t *out, const student_t *student)
{
    const enrollment_t *enrollment;
    render_open(out, "enrolled", '[');
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        json_put_comma(out);
        json_put_string(out, enrollment->section->id);
    }
    mmpool_buf_putc(out, ']');

    render_open(out, "enrolled_credits", '{');
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        json_put_comma(out);
        json_put_string(out, enrollment->section->id);
        mmpool_buf_putc(out, ':');
        json_put_hundredths(out, enrollment->credits);
    }
    mmpool_buf_putc(out, '}');
}

static void render_waitlisted(call_t *call, const student_t *student)
{
    mmpool_buf_t *out = &call->request->reply;
    const waiter_t *waiter;
    render_open(out, "waitlisted", '[');
    TAILQ_FOREACH (waiter, &student->waiters, of_student) {
        const problem_t *problems = profile_judge_waiter(call, waiter);
        for (const place_t *place = waiter->places; place; place = place->next) {
            render_open(out, NULL, '{');
            render_text(out, "section", place->section->id);
            profile_render_place(out, place, place_position(place), problems);
            record_write_members(&change_type, waiter->change, true, out);
            mmpool_buf_putc(out, '}');
        }
    }
    mmpool_buf_putc(out, ']');
}

static void render_completed(mmpool_buf_t *out, const student_t *student)
{
    render_open(out, "completed", '[');
    for (const completion_t *done = student->completions; done; done = done->next) {
        render_open(out, NULL, '{');
        render_text(out, "course", done->course);
        render_text(out, "grade", done->grade);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
}

static void render_file(mmpool_buf_t *out, const student_t *student)
{
    render_record(out, "record", &student_type, student->spec);
    render_open(out, "overrides", '[');
    for (const override_t *override = student->overrides; override; override = override->next) {
        render_open(out, NULL, '{');
        render_text(out, "section", override->section->id);
        render_text(out, "rule", override->grant.name);
        render_text(out, "reason", override->grant.text);
        render_text(out, "actor", override->grant.actor);
        render_instant(out, "time", override->grant.time);
        render_bool(out, "once", override->grant.number & OVERRIDE_ONCE);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
}

static void render_withdrawn(mmpool_buf_t *out, const student_t *student)
{
    render_open(out, "withdrawn", '[');
    for (const mark_t *mark = student->withdrawals; mark; mark = mark->next) {
        if (!mark->section->cancelled) {
            json_put_comma(out);
            json_put_string(out, mark->section->id);
        }
    }
    mmpool_buf_putc(out, ']');
}

static void render_consent(mmpool_buf_t *out, const section_t *section, const char *status,
                           const char *note)
{
    if (!section->cancelled && section->spec->consent) {
        render_open(out, NULL, '{');
        render_text(out, "section", section->id);
        render_text(out, "status", status);
        render_optional_text(out, "note", note);
        mmpool_buf_putc(out, '}');
    }
}

/* An override's reason is for staff, so a grant has no note. */
static void render_consents(mmpool_buf_t *out, const student_t *student)
{
    render_open(out, "consents", '[');
    for (const mark_t *mark = student->requests; mark; mark = mark->next) {
        render_consent(out, mark->section, consent_is_open(mark) ? "asked" : "declined",
                       mark->event.text);
    }
    for (const override_t *override = student->overrides; override; override = override->next) {
        if (rule_named(override->grant.name) == RULE_CONSENT) {
            render_consent(out, override->section, "granted", NULL);
        }
    }
    mmpool_buf_putc(out, ']');
}

void profile_render_shortfall(mmpool_buf_t *out, const student_t *student, const block_t *block)
{
    render_text(out, "block", block->spec.name);
    render_int(out, "chosen", student_block_count(student, block));
    render_int(out, "least", block->spec.least);
}

static void render_blocks_short(mmpool_buf_t *out, const term_t *term, const student_t *student)
{
    render_open(out, "blocks_short", '[');
    for (size_t i = 0; i < term->settings->block_count; i++) {
        if (student_is_short(student, &term->blocks[i])) {
            render_open(out, NULL, '{');
            profile_render_shortfall(out, student, &term->blocks[i]);
            mmpool_buf_putc(out, '}');
        }
    }
    mmpool_buf_putc(out, ']');
}

void profile_render_members(call_t *call, const student_t *student)
{
    mmpool_buf_t *out = &call->request->reply;
    const student_spec_t *spec = student->spec;
    record_write_shown(&student_type, spec, out);

    student_times_t times = student_times(call->term, student);
    render_credits(out, "credits", student->credits);
    render_credits(out, "credit_limit", student_credit_limit(call->term, student));
    render_optional_text(out, "hold", spec->hold);
    render_instant(out, "opens_at", times.opens_at);
    render_instant(out, "closes_at", times.closes_at);
    render_instant(out, "drops_until", times.drops_until);
    render_enrollments(out, student);
    render_waitlisted(call, student);
    render_withdrawn(out, student);
    render_consents(out, student);
    render_blocks_short(out, call->term, student);
    render_int(out, "unread_notices", profile_unread(student));
    if (role_is_staff(call->identity.role)) {
        render_file(out, student);
    }
    if (call->identity.role == ROLE_REGISTRAR) {
        render_completed(out, student);
    }
}

void profile_show(call_t *call)
{
    const student_t *student = call_student(call);
    if (student) {
        mmpool_buf_putc(&call->request->reply, '{');
        profile_render_members(call, student);
        mmpool_buf_putc(&call->request->reply, '}');
        call_send(call, 200);
    }
}
