/* A registrar's routes for sections. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "handlers/student/profile.h"

static int render_section(call_t *call, const office_order_t *order)
{
    (void)order;
    const section_t *section = call_section(call);
    if (section) {
        json_put_key(&call->request->reply, "section");
        section_cache_put(&call->worker->section_cache, call->term, section, &call->request->reply);
    }
    return section ? 0 : -1;
}

void admin_add_section(call_t *call)
{
    const section_spec_t *spec = args_record(call, &section_type);
    if (spec && args_require(call, "id", spec->id) == 0) {
        call->params[0] = spec->id;
        staff_submit(call, (office_order_t){.action = &office_add_section, .section = spec->id},
                     (staff_reply_t){.render = render_section, .creates = true});
    }
}

void admin_edit_section(call_t *call)
{
    office_order_t order = {.action = &office_edit_section, .section = call->params[0]};
    if (args_parse(call) == 0) {
        staff_submit(call, order, (staff_reply_t){.render = render_section});
    }
}

void admin_cancel_section(call_t *call)
{
    office_order_t order = {.action = &office_cancel_section,
                            .section = call->params[0],
                            .reason = args_text(call, "reason")};
    staff_submit(call, order, (staff_reply_t){0});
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
