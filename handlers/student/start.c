/* All that the student's page needs before its first search, in one reply. */
#include "handlers/core/compress.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"

static void render_usual_dates(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    const int32_t *dates = search_usual_dates(&call->worker->search, call->term);
    if (!dates[0]) {
        render_text(out, "usual_dates", NULL);
        return;
    }
    char text[CALENDAR_TEXT_SIZE];
    render_open(out, "usual_dates", '{');
    render_text(out, "first", calendar_format_date(dates[0], text));
    render_text(out, "last", calendar_format_date(dates[1], text));
    mmpool_buf_putc(out, '}');
}

void start_show(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    out->length = 0; /* of an earlier run that had to catch up */
    mmpool_buf_puts(out, "{\"session\":");
    if (session_render(call) < 0) {
        return;
    }
    render_open(out, "term", '{');
    schedule_render(call);
    mmpool_buf_putc(out, '}');
    catalog_render_subjects(call);
    render_usual_dates(call);
    mmpool_buf_putc(out, '}');
    compress_send(call);
}
