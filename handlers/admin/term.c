/* The term's settings and its lottery. Every change is answered with the term. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"
#include "registry/office/lists.h"

static void render_lottery(mmpool_buf_t *out, const term_t *term, int64_t now)
{
    const lottery_t *lottery = &term->lottery;
    if (!lottery->spec) {
        render_text(out, "lottery", NULL);
        return;
    }
    lottery_spec_t spec = office_lottery_fields(term);
    render_open(out, "lottery", '{');
    render_text(out, "status", office_lottery_status(term, now));
    record_write_members(&lottery_type, &spec, true, out);
    render_text(out, "seed_hash", lottery->seed_hash);
    render_optional_text(out, "seed", lottery->seed);
    render_instant(out, "drawn_at", lottery->drawn_at);
    render_int(out, "ballots", (int64_t)lottery->ballots);
    mmpool_buf_putc(out, '}');
}

static int render_term(call_t *call, const office_order_t *order)
{
    (void)order;
    mmpool_buf_t *out = &call->request->reply;
    int64_t now = calendar_now();
    record_write_members(&settings_type, call->term->settings, true, out);
    render_instant(out, "now", now);
    render_int(out, "seq", call->term->seq);
    const sign_on_options_t *sign_on = &call->worker->app->options.sign_on;
    render_bool(out, "single_sign_on", sign_on_is_offered(sign_on));
    render_bool(out, "access_codes", !sign_on->no_codes);
    render_lottery(out, call->term, now);
    return 0;
}

void schedule_render(call_t *call)
{
    render_term(call, NULL);
}

void schedule_show(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_term(call, NULL);
    if (call->route->role == ROLE_REGISTRAR) {
        warnings_t warnings = {
            .term = call->term, .now = calendar_now(), .pool = call->request->pool};
        warn_of_term(&warnings);
        warn_of_conditions(&warnings);
        staff_render_warnings(out, warnings.first);
        out->failed |= warnings.failed;
    }
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

static void submit(call_t *call, const office_action_t *action)
{
    staff_submit(call, (office_order_t){.action = action}, (staff_reply_t){.render = render_term});
}

void schedule_edit(call_t *call)
{
    if (args_parse(call) == 0) {
        submit(call, &office_edit_term);
    }
}

void schedule_open(call_t *call)
{
    submit(call, &office_open_term);
}

void schedule_close(call_t *call)
{
    submit(call, &office_close_term);
}

void schedule_lottery(call_t *call)
{
    if (args_parse(call) == 0) {
        submit(call, &office_set_lottery);
    }
}

void schedule_cancel_lottery(call_t *call)
{
    submit(call, &office_cancel_lottery);
}

void schedule_draw_lottery(call_t *call)
{
    submit(call, &office_draw_lottery);
}
