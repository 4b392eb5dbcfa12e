/* Histories come from the database, so they are read and rendered on libuv's thread pool. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/notice.h"

typedef struct {
    uv_work_t work;
    const decider_t *decider;
    store_query_t query;
    size_t room;      /* events that the page can still take */
    int64_t last_seq; /* of the last one taken */
    mmpool_buf_t out; /* in a pool of its own, since the request's is the loop's */
    int status;       /* of the scan: 1 if there is another page */
} history_t;

static int put_event(void *context, const event_t *event)
{
    history_t *history = context;
    if (history->room == 0) {
        return 1;
    }
    history->room--;
    history->last_seq = event->seq;

    mmpool_buf_t *out = &history->out;
    render_open(out, NULL, '{');
    render_int(out, "seq", event->seq);
    render_instant(out, "time", event->time);
    render_text(out, "kind", event_kind_name(event->kind));
    render_text(out, "actor", event->actor);
    render_text(out, "student", event->student);
    render_text(out, "section", event->section);
    char name[NOTICE_KIND_SIZE];
    render_text(out, "name", notice_plain_name(event, name));
    render_credits(out, "credits", event->kind == EVENT_ENROLLED ? (int32_t)event->number : UNSET);
    render_text(out, "text", event_is_secret(event->kind) ? NULL : event->text);
    if (event->record) {
        render_record(out, "record", event_record_type(event->kind), event->record);
    } else {
        render_text(out, "record", NULL);
    }
    mmpool_buf_putc(out, '}');
    return 0;
}

static void scan(uv_work_t *work)
{
    history_t *history = (history_t *)work;
    store_error_t error;
    history->status = decider_scan(history->decider, &history->query, put_event, history, &error);
}

static void answer(uv_work_t *work, int cancelled)
{
    history_t *history = (history_t *)work;
    call_t *call = work->data;
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_puts(out, "{\"events\":[");
    mmpool_buf_append(out, history->out.data, history->out.length);
    mmpool_buf_putc(out, ']');
    render_cursor(out, "next", history->status > 0 ? history->last_seq : -1);
    mmpool_buf_putc(out, '}');
    out->failed |= history->out.failed;
    mmpool_destroy(history->out.pool);

    if (cancelled || history->status < 0) {
        call_unavailable(call, "The journal could not be read. Try again in a moment.");
    } else {
        call_send(call, 200);
    }
}

static void start(call_t *call, store_query_t query)
{
    history_t *history = call_alloc_data(call, sizeof *history);
    if (!history || args_limit(call, &history->room) < 0 ||
        args_number(call, "cursor", &query.before) < 0) {
        return;
    }
    mmpool_t *pool = mmpool_create();
    if (!pool) {
        reply_out_of_memory(call->request);
        return;
    }
    mmpool_buf_init(&history->out, pool);
    query.newest_first = true;
    query.limit = (int64_t)history->room + 1;
    history->query = query;
    history->decider = call->worker->app->decider;
    history->work.data = call;

    request_defer(call->request);
    int status =
        uv_queue_work(server_worker_loop(call->request->worker), &history->work, scan, answer);
    if (status < 0) {
        answer(&history->work, status);
    }
}

/* A cancelled student or section still has a history; only an unknown one gets the usual 404. */
void admin_student_history(call_t *call)
{
    if (index_find(&call->term->students, call->params[0]) || call_student(call)) {
        start(call, (store_query_t){.student = call->params[0]});
    }
}

void admin_section_history(call_t *call)
{
    if (index_find(&call->term->sections, call->params[0]) || call_section(call)) {
        start(call, (store_query_t){.section = call->params[0]});
    }
}
