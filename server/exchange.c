#include "server/exchange.h"

#include <assert.h>

#include "server/parser.h"
#include "server/worker.h"

/*
 * The pipelined backlog. After this much, replies are written before another request is parsed, and
 * so a client that does not read them is not read from either.
 */
#define BATCH_REPLIES (OUTPUT_PIECES / 2)
#define BATCH_BYTES 65536

typedef enum {
    STEP_WAIT,   /* For more input. */
    STEP_NEXT,   /* Go on parsing. */
    STEP_RECYCLE /* Go on, but only after the pool has been reset. */
} step_t;

/* Makes an empty exchange the connection's current one, and returns it, or NULL. */
static exchange_t *exchange_begin(connection_t *connection)
{
    exchange_t *exchange =
        connection_wake(connection) == 0 ? MMPOOL_NEW(connection->pool, exchange_t) : NULL;
    if (exchange == NULL) {
        return NULL;
    }
    exchange->request.pool = connection->pool;
    exchange->request.worker = connection->worker;
    exchange->request.context = connection->worker->context;
    exchange->request.is_head = input_is_head_request(&connection->traffic->input);
    exchange->request.host = exchange->request.body = "";
    exchange->request.log_path = exchange->method_name = "-";
    exchange->connection = connection;
    mmpool_buf_init(&exchange->request.reply, connection->pool);
    connection->traffic->exchange = exchange;
    return exchange;
}

void exchange_refuse(connection_t *connection, refusal_t refusal)
{
    if (connection->traffic->exchange == NULL && exchange_begin(connection) == NULL) {
        exchange_out_of_memory(connection);
        return;
    }
    connection->traffic->exchange->keep_alive = false;
    connection->must_linger = true;
    request_t *request = &connection->traffic->exchange->request;
    if (refusal == REFUSE_BODY_SIZE && connection->worker->app.too_large != NULL) {
        connection->worker->app.too_large(request);
    }
    if (connection->traffic->exchange != NULL) {
        refusal_send(request, refusal);
    }
}

static void dispatch(exchange_t *exchange)
{
    connection_t *connection = exchange->connection;
    request_t *request = &exchange->request;
    connection->state = CONNECTION_HANDLING;
    if (connection->traffic->new_replies == 0) {
        connection->traffic->asked_ns = connection->traffic->read_ns;
    }
    if (request->path[0] == '*') {
        reply_header_lines(request, "Allow: GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS\r\n");
        reply_send(request, 200, NULL);
        return;
    }
    connection->worker->app.handle(request);
    if (connection->state == CONNECTION_HANDLING && !exchange->deferred) {
        reply_problem(request, 500, "internal_error", "The server made no reply to this request.");
    }
}

void request_defer(request_t *request)
{
    assert(exchange_awaits_reply(exchange_of(request)));
    exchange_of(request)->deferred = true;
}

const atomic_bool *request_watch(request_t *request)
{
    exchange_t *exchange = exchange_of(request);
    exchange->watched = true;
    exchange->abandoned |= exchange->connection->closed || request->worker->stopping;
    /* The client may have left already, and then no more input will prompt a look. */
    worker_schedule(request->worker, exchange->connection);
    return &exchange->abandoned;
}

static int send_continue(connection_t *connection)
{
    static const char line[] = "HTTP/1.1 100 Continue\r\n\r\n";
    output_piece_t *piece = MMPOOL_NEW(connection->pool, output_piece_t);
    if (piece == NULL) {
        return REFUSE_MEMORY;
    }
    output_add(&connection->traffic->output, piece, line, sizeof line - 1);
    return 0;
}

static int begin_body(exchange_t *exchange)
{
    connection_t *connection = exchange->connection;
    server_worker_t *worker = connection->worker;
    size_t limit = worker->limits.body_bytes;
    if (worker->app.body_limit != NULL && (exchange->chunked || exchange->data_left > limit)) {
        limit = worker->app.body_limit(&exchange->request, limit);
    }
    int status = exchange->out_of_memory ? REFUSE_MEMORY : body_begin(exchange, limit);
    if (status < 0) {
        return status;
    }
    connection->state = CONNECTION_BODY;
    connection->since_ms = uv_now(&worker->loop);
    return exchange->expects_continue ? send_continue(connection) : 0;
}

/* Returns a step_t or a refusal_t. */
static int take_head(connection_t *connection)
{
    input_t *input = &connection->traffic->input;
    ssize_t length = scan_head(&connection->traffic->scan, input, &connection->worker->limits);
    if (length <= 0) {
        return length < 0 ? (int)length : STEP_WAIT;
    }
    exchange_t *exchange = exchange_begin(connection);
    if (exchange == NULL) {
        return REFUSE_MEMORY;
    }
    int status =
        parser_read_head(exchange, input->pos, (size_t)length, connection->traffic->scan.lines - 1);
    connection->traffic->scan = (scan_t){0};
    if (status < 0) {
        return status;
    }
    /*
     * A request that waits for its body pins the pool. Were the pool to hold earlier requests too,
     * a client that always leaves a body unfinished would grow it for ever; so start over.
     */
    if (connection->traffic->pool_used &&
        (exchange->chunked || exchange->data_left > input_held(input) - (size_t)length)) {
        connection->traffic->exchange = NULL;
        return STEP_RECYCLE;
    }
    input->floor = input->pos += length;
    status = head_interpret(exchange);
    if (status == 0 && exchange->phase == BODY_COMPLETE) {
        dispatch(exchange);
    } else if (status == 0) {
        status = begin_body(exchange);
    }
    return status < 0 ? status : STEP_NEXT;
}

/* Returns a step_t or a refusal_t. */
static int take_body(connection_t *connection)
{
    exchange_t *exchange = connection->traffic->exchange;
    size_t before = exchange->body.length;
    int status = body_read(exchange);
    if (status < 0) {
        return status;
    }
    if (exchange->phase == BODY_COMPLETE) {
        dispatch(exchange);
        return STEP_NEXT;
    }
    if (exchange->body.length / BODY_PACE_BYTES != before / BODY_PACE_BYTES) {
        connection->since_ms = uv_now(&connection->worker->loop);
    }
    return STEP_WAIT;
}

bool exchange_take_requests(connection_t *connection)
{
    bool progressed = false;
    while (connection->state <= CONNECTION_BODY &&
           connection->traffic->new_replies < BATCH_REPLIES &&
           connection->traffic->output.bytes < BATCH_BYTES &&
           connection->traffic->output.file == NULL) {
        size_t held = input_held(&connection->traffic->input);
        int step = STEP_WAIT;
        if (held > 0) {
            step = connection->traffic->exchange == NULL ? take_head(connection)
                                                         : take_body(connection);
        }
        if (step == STEP_WAIT && connection->ended &&
            (connection->traffic->exchange != NULL ||
             input_held(&connection->traffic->input) > 0)) {
            step = REFUSE_TRUNCATED;
        }
        if (step == STEP_WAIT) {
            break;
        }
        progressed = true;
        if (step < 0) {
            exchange_refuse(connection, (refusal_t)step);
        } else if (step == STEP_RECYCLE) {
            break;
        }
    }
    return progressed;
}
