/* A registrar's routes for sections. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "handlers/student/profile.h"
#include "registry/rules/registrar.h"

static void send_section(call_t *call, int status)
{
    const section_t *section = call_section(call);
    if (!section) {
        return;
    }
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_puts(out, "{\"section\":");
    section_cache_put(&call->worker->section_cache, call->term, section, out);
    call_send_affected(call, status);
}

static void answer_added(call_t *call)
{
    send_section(call, 201);
}

static verdict_t decide_add(call_t *call, draft_t *draft)
{
    const section_spec_t *spec = call->data;
    if (term_section(draft->term, spec->id)) {
        return draft_refuse(draft, VERDICT_REFUSED, "already_exists",
                            "There is already a section %s.", spec->id);
    }
    return section_put(draft, spec);
}

void admin_add_section(call_t *call)
{
    const section_spec_t *spec = args_record(call, &section_type);
    if (spec && args_require(call, "id", spec->id) == 0) {
        call->params[0] = spec->id;
        call_submit(call, decide_add, answer_added);
    }
}

static void answer_edited(call_t *call)
{
    send_section(call, 200);
}

static verdict_t decide_edit(call_t *call, draft_t *draft)
{
    section_t *section;
    verdict_t verdict = draft_section(draft, call->params[0], &section);
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    section_spec_t spec = *section->spec;
    verdict = args_patch(call, draft, &section_type, &spec);
    if (verdict == VERDICT_DONE) {
        verdict = args_keep_id(draft, spec.id, section->id);
    }
    return verdict == VERDICT_DONE ? section_put(draft, &spec) : verdict;
}

void admin_edit_section(call_t *call)
{
    if (args_parse(call) == 0) {
        call_submit(call, decide_edit, answer_edited);
    }
}

static verdict_t decide_cancel(call_t *call, draft_t *draft)
{
    return section_cancel(draft, call->params[0], args_text(call, "reason"));
}

void admin_cancel_section(call_t *call)
{
    call_submit(call, decide_cancel, call_answer_cancelled);
}

static void open_row(mmpool_buf_t *out, const student_t *student)
{
    render_open(out, NULL, '{');
    render_text(out, "student", student->id);
    render_text(out, "name", student->spec->name);
    render_text(out, "email", student->spec->email);
}

void admin_roster(call_t *call)
{
    const section_t *section = call_section(call);
    if (!section) {
        return;
    }
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_text(out, "section", section->id);
    render_open(out, "enrolled", '[');
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &section->roster, of_section) {
        open_row(out, enrollment->student);
        render_credits(out, "credits", enrollment->credits);
        render_instant(out, "since", enrollment->time);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');

    render_open(out, "waitlist", '[');
    bool shared = section->crosslisted != section;
    int32_t position = 0;
    const place_t *place;
    TAILQ_FOREACH (place, &section->queue, of_section) {
        position = shared ? place_position(place) : position + 1;
        open_row(out, place->waiter->student);
        profile_render_place(out, place, position, profile_judge_waiter(call, place->waiter));
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_puts(out, "]}");
    call_send(call, 200);
}
