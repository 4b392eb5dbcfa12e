/* The term's settings and its lottery. Every change is answered with the term. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"
#include "registry/rules/lottery.h"
#include "registry/rules/registrar.h"

static const char *lottery_status(const lottery_t *lottery, int64_t now)
{
    if (lottery->seed[0]) {
        return "drawn";
    }
    if (now < lottery->spec->opens_at) {
        return "scheduled";
    }
    return lottery->spec->closes_at && now >= lottery->spec->closes_at ? "closed" : "open";
}

static void render_lottery(mmpool_buf_t *out, const lottery_t *lottery, int64_t now)
{
    if (!lottery->spec) {
        render_text(out, "lottery", NULL);
        return;
    }
    lottery_spec_t spec = *lottery->spec;
    if (spec.max_choices == UNSET) {
        spec.max_choices = LOTTERY_DEFAULT_CHOICES;
    }
    render_open(out, "lottery", '{');
    render_text(out, "status", lottery_status(lottery, now));
    record_write_members(&lottery_type, &spec, true, out);
    render_text(out, "seed_hash", lottery->seed_hash);
    render_optional_text(out, "seed", lottery->seed);
    render_instant(out, "drawn_at", lottery->drawn_at);
    render_int(out, "ballots", (int64_t)lottery->ballots);
    mmpool_buf_putc(out, '}');
}

void schedule_show(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    int64_t now = calendar_now();
    mmpool_buf_putc(out, '{');
    record_write_members(&settings_type, call->term->settings, true, out);
    render_instant(out, "now", now);
    render_int(out, "seq", call->term->seq);
    render_bool(out, "single_sign_on", call->worker->app->options.sso_header != NULL);
    render_lottery(out, &call->term->lottery, now);
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

static verdict_t decide_edit(call_t *call, draft_t *draft)
{
    settings_t settings = *draft->term->settings;
    verdict_t verdict = args_patch(call, draft, &settings_type, &settings);
    return verdict == VERDICT_DONE ? settings_put(draft, &settings) : verdict;
}

void schedule_edit(call_t *call)
{
    if (args_parse(call) == 0) {
        call_submit(call, decide_edit, schedule_show);
    }
}

static verdict_t set_open(draft_t *draft, bool open)
{
    settings_t settings = *draft->term->settings;
    settings.open = open;
    return settings_put(draft, &settings);
}

static verdict_t decide_open(call_t *call, draft_t *draft)
{
    (void)call;
    return set_open(draft, true);
}

void schedule_open(call_t *call)
{
    call_submit(call, decide_open, schedule_show);
}

static verdict_t decide_close(call_t *call, draft_t *draft)
{
    (void)call;
    return set_open(draft, false);
}

void schedule_close(call_t *call)
{
    call_submit(call, decide_close, schedule_show);
}

static verdict_t decide_lottery(call_t *call, draft_t *draft)
{
    lottery_spec_t spec;
    record_blank(&lottery_type, &spec);
    verdict_t verdict = args_patch(call, draft, &lottery_type, &spec);
    return verdict == VERDICT_DONE ? lottery_schedule(draft, &spec) : verdict;
}

void schedule_lottery(call_t *call)
{
    if (args_parse(call) == 0) {
        call_submit(call, decide_lottery, schedule_show);
    }
}

static verdict_t decide_cancel(call_t *call, draft_t *draft)
{
    (void)call;
    return lottery_cancel(draft);
}

void schedule_cancel_lottery(call_t *call)
{
    call_submit(call, decide_cancel, schedule_show);
}

static verdict_t decide_draw(call_t *call, draft_t *draft)
{
    (void)call;
    return lottery_draw(draft);
}

void schedule_draw_lottery(call_t *call)
{
    call_submit(call, decide_draw, schedule_show);
}
