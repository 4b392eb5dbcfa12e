/* The term's settings and its lottery. Every change is answered with the term. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"
#include "registry/office/lists.h"

static void render_sharers(mmpool_buf_t *out, const term_t *term)
{
    const lottery_t *lottery = &term->lottery;
    render_open(out, "sharing_seats", '[');
    for (size_t i = 0; lottery->spec->section_count && i < term->catalog_count; i++) {
        const section_t *section = term->catalog[i];
        if (section->crosslisted != section && term_lottery_covers(term, section) &&
            !index_find(&lottery->sections, section->id)) {
            json_put_comma(out);
            json_put_string(out, section->id);
        }
    }
    mmpool_buf_putc(out, ']');
}

static void render_log(mmpool_buf_t *out, const lottery_log_t *log)
{
    render_open(out, "lottery_log", '[');
    for (const lottery_note_t *note = log->first; note; note = note->next) {
        render_open(out, NULL, '{');
        render_text(out, "kind", lottery_note_name(note->kind));
        render_text(out, "seed_hash", note->seed_hash);
        render_instant(out, "time", note->time);
        render_instant(out, "last_time", note->last_time);
        render_int(out, "count", note->count);
        render_int(out, "ballots", (int64_t)note->ballots);
        render_bool(out, "after_closing", note->after_closing);
        render_optional_text(out, "section", note->section);
        json_put_key(out, "before");
        mmpool_buf_puts(out, note->before);
        json_put_key(out, "after");
        mmpool_buf_puts(out, note->before + note->after_at);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
}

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
    render_sharers(out, term);
    render_text(out, "seed_hash", lottery->seed_hash);
    render_optional_text(out, "seed", lottery->seed);
    render_text(out, "value", lottery->value);
    render_optional_text(out, "order_hash", lottery->order_hash);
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
    render_log(out, &call->term->lottery_log);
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
    office_order_t order = {.action = &office_draw_lottery, .value = args_text(call, "value")};
    staff_submit(call, order, (staff_reply_t){.render = render_term});
}
