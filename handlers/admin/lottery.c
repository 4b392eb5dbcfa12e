/* What the registrar sees of the lottery beyond the term's public part. */
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/office/lottery_report.h"

static void render_demand(mmpool_buf_t *out, const term_t *term, mmpool_t *pool)
{
    size_t count = 0;
    const demand_t *rows = office_lottery_demand(term, pool, &count);
    out->failed |= !rows;
    render_open(out, "demand", '[');
    for (size_t i = 0; rows && i < count; i++) {
        render_open(out, NULL, '{');
        render_text(out, "section", rows[i].section->id);
        render_text(out, "course", rows[i].section->spec->course);
        render_text(out, "title", rows[i].section->spec->title);
        render_int(out, "seats", rows[i].seats);
        render_int(out, "first", rows[i].first);
        render_int(out, "ranked", rows[i].ranked);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
}

static void render_results(mmpool_buf_t *out, const term_t *term)
{
    lottery_results_t results;
    if (!office_lottery_results(term, &results)) {
        render_text(out, "results", NULL);
        return;
    }
    render_open(out, "results", '{');
    render_int(out, "entrants", (int64_t)results.entrants);
    render_open(out, "ranks", '[');
    for (size_t i = 0; i < results.rank_count; i++) {
        render_open(out, NULL, '{');
        render_int(out, "rank", (int64_t)i + 1);
        render_int(out, "ranked", (int64_t)results.ranks[i].ranked);
        render_int(out, "won", (int64_t)results.ranks[i].won);
        render_int(out, "best", (int64_t)results.ranks[i].best);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
    render_int(out, "nothing", (int64_t)results.nothing);
    render_int(out, "placed", (int64_t)results.placed);
    render_int(out, "unplaced", (int64_t)results.unplaced);
    mmpool_buf_putc(out, '}');
}

void admin_show_lottery(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    if (call->term->lottery.spec) {
        mmpool_buf_putc(out, '{');
        render_demand(out, call->term, call->request->pool);
        render_results(out, call->term);
        mmpool_buf_putc(out, '}');
    } else {
        mmpool_buf_puts(out, "{\"demand\":[],\"results\":null}");
    }
    call_send(call, 200);
}
