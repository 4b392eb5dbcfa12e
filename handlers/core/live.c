#include "handlers/core/live.h"

#include "handlers/core/render.h"
#include "registry/model/calendar.h"

#define CHANNEL 0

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

/* Returns false, and appends nothing, if too many sections changed. */
static bool put_seats(mmpool_buf_t *out, const term_t *term, int64_t since)
{
    const section_t *changed[MAX_SECTIONS];
    size_t count = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        if (section_seats_changed(term->catalog[i], since)) {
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
        render_open(out, NULL, '{');
        render_text(out, "id", changed[i]->id);
        render_seats(out, changed[i]);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
    end_event(out);
    return true;
}

static void put_changes(const live_t *live, mmpool_buf_t *out, const term_t *term, int64_t since)
{
    if (since >= term->seq) {
        return;
    }
    if (!put_seats(out, term, since) || live->catalog_seq > since) {
        begin_event(out, "catalog", term);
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

/* Without memory nothing is sent, and the next round covers the same changes. */
static void broadcast(live_t *live, const term_t *term)
{
    mmpool_t *pool = mmpool_create();
    if (!pool) {
        return;
    }
    mmpool_buf_t out;
    mmpool_buf_init(&out, pool);
    put_changes(live, &out, term, live->sent_seq);
    if (out.length > 0) {
        put_id(&out, term);
    }
    if (!out.failed) {
        live->sent_seq = term->seq;
        if (out.length > 0) {
            stream_broadcast(live->server, CHANNEL, out.data, out.length);
        }
    }
    mmpool_destroy(pool);
}

static void on_timer(uv_timer_t *timer)
{
    live_t *live = timer->data;
    size_t streams = stream_count(live->server, CHANNEL);
    if (streams == 0) {
        return;
    }
    const term_t *term = replica_read(live->replica);
    if (term && term->seq > live->sent_seq) {
        broadcast(live, term);
    }
    uv_timer_start(timer, on_timer, INTERVAL_MS + streams / STREAMS_PER_EXTRA_MS, 0);
}

void live_join(live_t *live, request_t *request, const term_t *term, int64_t since)
{
    mmpool_buf_t *out = &request->reply;
    begin_event(out, "hello", term);
    render_instant(out, "now", calendar_now());
    end_event(out);
    put_changes(live, out, term, since);
    put_id(out, term);

    if (!uv_is_active((uv_handle_t *)&live->timer)) {
        live->sent_seq = term->seq;
        uv_timer_start(&live->timer, on_timer, INTERVAL_MS, 0);
    }
    stream_open(request, CHANNEL);
}
