#include "handlers/core/live.h"

#include "handlers/core/render.h"
#include "registry/model/calendar.h"

/* A broadcast costs a system call for each stream, so a larger audience hears less often. */
#define INTERVAL_MS 250
#define STREAMS_PER_EXTRA_MS 5

/* Past this, fetching the one page that it shows costs a client less than the list would. */
#define MAX_SECTIONS 500

void live_init(live_t *live, server_worker_t *server, replica_t *replica, const term_t *term)
{
    *live = (live_t){.server = server, .replica = replica};
    live_observe(live, term, NULL);
    uv_timer_init(server_worker_loop(server), &live->timer);
    live->timer.data = live;
}

void live_close(live_t *live)
{
    uv_close((uv_handle_t *)&live->timer, NULL);
}

void live_observe(live_t *live, const term_t *term, const event_t *event)
{
    if (!event) {
        live->catalog_seq = term->seq;
        live->term_seq = term->seq;
        return;
    }
    const lottery_note_t *note = term->lottery_log.last;
    if (note && note->count == 1 && note->time == event->time) {
        live->term_seq = event->seq;
    }
    switch (event->kind) {
    case EVENT_SECTION_CHANGED:
    case EVENT_SECTION_CANCELLED:
        live->catalog_seq = event->seq;
        break;
    case EVENT_SETTINGS_CHANGED:
    case EVENT_LOTTERY_SCHEDULED:
    case EVENT_LOTTERY_CANCELLED:
    case EVENT_LOTTERY_CLOSED:
    case EVENT_LOTTERY_DRAWN:
        live->term_seq = event->seq;
        break;
    default:
        break;
    }
}

/* The JSON writer escapes line ends, so the data is always one line. */
static void begin_event(mmpool_buf_t *out, const char *name, const term_t *term)
{
    mmpool_buf_puts(out, "event: ");
    mmpool_buf_puts(out, name);
    mmpool_buf_puts(out, "\ndata: {");
    render_int(out, "seq", term->seq);
}

static void end_event(mmpool_buf_t *out)
{
    mmpool_buf_puts(out, "}\n\n");
}

static void put_counts(mmpool_buf_t *out, const section_t *section, live_form_t form)
{
    if (form == LIVE_FULL) {
        render_open(out, NULL, '{');
        render_text(out, "id", section->id);
        render_seats(out, section);
        mmpool_buf_putc(out, '}');
        return;
    }
    const int32_t counts[] = {section->enrolled, section_free_seats(section), section->waiting};
    render_open(out, NULL, '[');
    json_put_string(out, section->id);
    for (size_t i = 0; i < (section->waiting ? 3 : 2); i++) {
        mmpool_buf_putc(out, ',');
        json_put_int(out, counts[i]);
    }
    mmpool_buf_putc(out, ']');
}

/* Returns false, and appends nothing, if too many sections changed. */
static bool put_seats(mmpool_buf_t *out, const term_t *term, int64_t since, live_form_t form)
{
    const section_t *changed[MAX_SECTIONS];
    size_t count = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        if (term->changed_at[i] > since) {
            if (count == MAX_SECTIONS) {
                return false;
            }
            changed[count++] = term->catalog[i];
        }
    }
    if (count == 0) {
        return true;
    }
    begin_event(out, "seats", term);
    render_open(out, "sections", '[');
    for (size_t i = 0; i < count; i++) {
        put_counts(out, changed[i], form);
    }
    mmpool_buf_putc(out, ']');
    end_event(out);
    return true;
}

static void put_changes(const live_t *live, mmpool_buf_t *out, const term_t *term, int64_t since,
                        live_form_t form)
{
    if (since >= term->seq) {
        return;
    }
    if (!put_seats(out, term, since, form) || live->catalog_seq > since) {
        begin_event(out, "catalog", term);
        render_bool(out, "seats_only", live->catalog_seq <= since);
        end_event(out);
    }
    if (live->term_seq > since) {
        begin_event(out, "term", term);
        end_event(out);
    }
}

/* The id comes last, so a client that is cut off among the events gets all of them again. */
static void put_id(mmpool_buf_t *out, const term_t *term)
{
    mmpool_buf_puts(out, "id: ");
    json_put_int(out, term->seq);
    mmpool_buf_puts(out, "\n\n");
}

/* Returns false if there was no memory, and so nothing was sent. */
static bool broadcast(const live_t *live, const term_t *term, live_form_t form)
{
    if (stream_count(live->server, form) == 0) {
        return true;
    }
    mmpool_t *pool = mmpool_create();
    if (!pool) {
        return false;
    }
    mmpool_buf_t out;
    mmpool_buf_init(&out, pool);
    put_changes(live, &out, term, live->sent_seq, form);
    if (out.length > 0) {
        put_id(&out, term);
    }
    if (!out.failed) {
        stream_broadcast(live->server, form, out.data, out.length);
    }
    mmpool_destroy(pool);
    return !out.failed;
}

static void on_timer(uv_timer_t *timer)
{
    live_t *live = timer->data;
    size_t streams = stream_count(live->server, LIVE_FULL) + stream_count(live->server, LIVE_BRIEF);
    if (streams == 0) {
        return;
    }
    const term_t *term = replica_read(live->replica);
    /* After a failure, the next round covers the same changes. */
    if (term && term->seq > live->sent_seq && broadcast(live, term, LIVE_FULL) &&
        broadcast(live, term, LIVE_BRIEF)) {
        live->sent_seq = term->seq;
    }
    uv_timer_start(timer, on_timer, INTERVAL_MS + streams / STREAMS_PER_EXTRA_MS, 0);
}

void live_join(live_t *live, request_t *request, const term_t *term, int64_t since,
               live_form_t form)
{
    mmpool_buf_t *out = &request->reply;
    begin_event(out, "hello", term);
    render_instant(out, "now", calendar_now());
    end_event(out);
    put_changes(live, out, term, since, form);
    put_id(out, term);

    if (!uv_is_active((uv_handle_t *)&live->timer)) {
        live->sent_seq = term->seq;
        uv_timer_start(&live->timer, on_timer, INTERVAL_MS, 0);
    }
    stream_open(request, form);
}
