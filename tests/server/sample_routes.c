#include "tests/server/sample_routes.h"

#include <stdlib.h>
#include <string.h>

#include "server/worker.h"

#define UPLOAD_LIMIT ((size_t)64 << 20)

typedef struct held {
    struct held *next;
    request_t *request;
    uint64_t due_ms;
    size_t times;
} held_t;

typedef struct {
    uv_timer_t timer;
    held_t *held;
} sample_t;

static size_t largest;
static size_t longest;

size_t sample_number(const request_t *request, const char *name, size_t otherwise, size_t most)
{
    const char *text = request_query(request, name);
    size_t number = text != NULL ? strtoull(text, NULL, 10) : otherwise;
    return number < most ? number : most;
}

static const char *query_or_empty(const request_t *request, const char *name)
{
    const char *value = request_query(request, name);
    return value != NULL ? value : "";
}

static void list_fields(mmpool_buf_t *out, const char *kind, const request_field_t *field)
{
    for (; field != NULL; field = field->next) {
        mmpool_buf_printf(out, "%s %s=%s\n", kind, field->name, field->value);
    }
}

/* One line for each fact, an empty line, and the body. */
static void echo(request_t *request)
{
    mmpool_buf_t *out = &request->reply;
    mmpool_buf_printf(out, "method %d\nhost %s\npath %s\n", request->method, request->host,
                      request->path);
    for (size_t i = 0; i < request->segment_count; i++) {
        mmpool_buf_printf(out, "segment %s\n", request->segments[i]);
    }
    list_fields(out, "query", request->query);
    list_fields(out, "header", request->headers);
    const char *cookie = request_cookie(request, "id");
    if (cookie != NULL) {
        mmpool_buf_printf(out, "cookie %s\n", cookie);
    }
    const request_field_t *tag = NULL;
    while ((tag = request_query_next(request, "tag", tag)) != NULL) {
        mmpool_buf_printf(out, "tag %s\n", tag->value);
    }
    mmpool_buf_putc(out, '\n');
    mmpool_buf_append(out, request->body, request->body_length);
    reply_send(request, 200, REPLY_TEXT);
}

static void hello(request_t *request)
{
    if (request->method != METHOD_GET) {
        reply_method_not_allowed(request, METHOD_GET | METHOD_OPTIONS);
        return;
    }
    reply_send_static(request, request_has_etag(request, "\"v1\"") ? 304 : 200, REPLY_TEXT, "hello",
                      5);
}

/* The alphabet, over and over. */
static void append_letters(mmpool_buf_t *out, size_t size)
{
    char *room = mmpool_buf_reserve(out, size);
    for (size_t i = 0; room != NULL && i < size; i++) {
        room[i] = (char)('a' + i % 26);
    }
    out->length += room != NULL ? size : 0;
}

static void big(request_t *request)
{
    append_letters(&request->reply, sample_number(request, "size", 0, largest));
    reply_send(request, (int)sample_number(request, "status", 200, 999), REPLY_TEXT);
}

static void upload(request_t *request)
{
    mmpool_buf_printf(&request->reply, "%zu", strlen(request->body));
    reply_send(request, 200, REPLY_TEXT);
}

static void header(request_t *request)
{
    reply_header(request, query_or_empty(request, "name"), query_or_empty(request, "value"));
    reply_send(request, 200, NULL);
}

static void problem(request_t *request)
{
    request->log_path = "/problem/hidden";
    reply_problem(request, 409, "sample", query_or_empty(request, "detail"));
}

static void silent(request_t *request)
{
    (void)request;
}

static void stream(request_t *request)
{
    mmpool_buf_puts(&request->reply, "event: hello\ndata: \n\n");
    stream_open(request, (unsigned)sample_number(request, "channel", 0, STREAM_CHANNELS));
}

static void broadcast(request_t *request)
{
    mmpool_buf_t event;
    mmpool_buf_init(&event, request->pool);
    mmpool_buf_puts(&event, "data: ");
    append_letters(&event, sample_number(request, "size", 1, largest));
    mmpool_buf_puts(&event, "\n\n");
    if (!event.failed) {
        stream_broadcast(request->worker, 0, event.data, event.length);
    }
    mmpool_buf_printf(&request->reply, "%zu", stream_count(request->worker, 0));
    reply_send(request, 200, REPLY_TEXT);
}

static void on_tick(uv_timer_t *timer);

static void hold(sample_t *sample, held_t *held)
{
    uint64_t wait = sample_number(held->request, "ms", 0, longest);
    uv_update_time(sample->timer.loop);
    held->due_ms = uv_now(sample->timer.loop) + wait;
    held->next = sample->held;
    sample->held = held;
    request_defer(held->request);
    uv_timer_start(&sample->timer, on_tick, wait > 0 ? 1 : 0, 1);
}

static void on_tick(uv_timer_t *timer)
{
    sample_t *sample = timer->data;
    held_t *next = sample->held;
    sample->held = NULL;
    while (next != NULL) {
        held_t *held = next;
        next = held->next;
        bool early = longest > 0 && request_query(held->request, "after-stop") != NULL &&
                     !held->request->worker->stopping;
        if (!early && held->due_ms > uv_now(timer->loop)) {
            held->next = sample->held;
            sample->held = held;
        } else if (early || held->times-- > 1) {
            hold(sample, held);
        } else {
            (request_query(held->request, "stream") != NULL ? stream : echo)(held->request);
        }
    }
    if (sample->held == NULL) {
        uv_timer_stop(timer);
    }
}

static void defer(request_t *request)
{
    held_t *held = MMPOOL_NEW(request->pool, held_t);
    if (held == NULL) {
        reply_out_of_memory(request);
        return;
    }
    held->request = request;
    held->times = sample_number(request, "times", 1, 3);
    hold(request->context, held);
}

static void handle(request_t *request)
{
    static const struct {
        const char *name;
        void (*handle)(request_t *request);
    } routes[] = {
        {"hello", hello},     {"big", big},       {"defer", defer},
        {"upload", upload},   {"header", header}, {"silent", silent},
        {"problem", problem}, {"stream", stream}, {"broadcast", broadcast},
    };
    for (size_t i = 0; request->segment_count > 0 && i < sizeof routes / sizeof routes[0]; i++) {
        if (strcmp(request->segments[0], routes[i].name) == 0) {
            routes[i].handle(request);
            return;
        }
    }
    echo(request);
}

static size_t body_limit(request_t *request, size_t usual)
{
    return request_header(request, "authorization") != NULL ? UPLOAD_LIMIT : usual;
}

static int start(server_worker_t *worker, void *data, void **context)
{
    (void)data;
    sample_t *sample = calloc(1, sizeof *sample);
    if (sample == NULL) {
        return -1;
    }
    uv_timer_init(server_worker_loop(worker), &sample->timer);
    sample->timer.data = *context = sample;
    return 0;
}

static void on_closed(uv_handle_t *timer)
{
    free(timer->data);
}

static void stop(server_worker_t *worker, void *context)
{
    (void)worker;
    sample_t *sample = context;
    if (sample->held != NULL) {
        abort();
    }
    uv_close((uv_handle_t *)&sample->timer, on_closed);
}

server_app_t sample_app(size_t largest_reply, size_t longest_ms)
{
    largest = largest_reply;
    longest = longest_ms;
    return (server_app_t){.start = start, .stop = stop, .body_limit = body_limit, .handle = handle};
}
