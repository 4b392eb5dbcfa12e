/* Staff's routes for one section. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"

/* The catalog's object, reopened for what the catalog withholds. */
static void put_section(call_t *call, const section_t *section)
{
    mmpool_buf_t *out = &call->request->reply;
    section_cache_put(&call->worker->section_cache, call->term, section, out);
    out->length -= !out->failed;
    render_open(out, "instructor_logins", '[');
    for (size_t i = 0; i < section->spec->login_count; i++) {
        json_put_comma(out);
        json_put_string(out, section->spec->instructor_logins[i].name);
    }
    mmpool_buf_putc(out, ']');
    render_record(out, "record", &section_type, section->spec);
    mmpool_buf_putc(out, '}');
}

void admin_show_section(call_t *call)
{
    const section_t *section = call_section(call);
    if (section) {
        put_section(call, section);
        call_send(call, 200);
    }
}

static int render_section(call_t *call, const office_order_t *order)
{
    (void)order;
    const section_t *section = call_section(call);
    if (section) {
        json_put_key(&call->request->reply, "section");
        put_section(call, section);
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
