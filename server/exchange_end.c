/* How every exchange ends: counted and logged, and without memory by a reply that needs none. */
#include <assert.h>

#include "server/exchange.h"
#include "server/reply.h"
#include "server/worker.h"

#define LAST_RESORT_BODY                                                                           \
    "{\"type\":\"about:blank\",\"title\":\"Service Unavailable\",\"status\":503,"                  \
    "\"code\":\"out_of_memory\",\"detail\":\"The server is short of memory. Try again shortly.\"}"

#define LAST_RESORT_HEAD                                                                           \
    "HTTP/1.1 503 Service Unavailable\r\nContent-Type: " REPLY_PROBLEM "\r\n"                      \
    "Content-Length: 149\r\nRetry-After: 1\r\nConnection: close\r\n\r\n"

_Static_assert(sizeof LAST_RESORT_BODY - 1 == 149, "Content-Length must match the body");

bool exchange_awaits_reply(const exchange_t *exchange)
{
    return exchange->connection->traffic->exchange == exchange;
}

static void log_exchange(exchange_t *exchange, int status, size_t body_bytes)
{
    server_worker_t *worker = exchange->request.worker;
    access_entry_t entry = {
        .peer = request_peer(&exchange->request),
        .time = date_now(&worker->date)->log,
        .method = exchange->method_name,
        .path = exchange->request.log_path,
        .minor_version = exchange->is_http_10 ? 0 : 1,
        .status = status,
        .body_bytes = body_bytes,
    };
    access_log_add(worker->log, &entry);
}

void exchange_end(connection_t *connection, int status, size_t body_bytes, connection_state_t next)
{
    server_worker_t *worker = connection->worker;
    exchange_t *exchange = connection->traffic->exchange;
    assert(connection->state <= CONNECTION_HANDLING);
    counter_add(&worker->counters.replies[status / 100 - 1], 1);
    if (exchange != NULL && worker->log != NULL) {
        log_exchange(exchange, status, body_bytes);
    }
    /* The wait for a client that is refused for being slow is not the server's latency. */
    if (connection->state != CONNECTION_HANDLING && connection->traffic->new_replies == 0) {
        connection->traffic->asked_ns = uv_hrtime();
    }
    connection->traffic->exchange = NULL;
    connection->state = next;
    connection->traffic->pool_used = true;
    connection->partial = false;
    connection->traffic->new_replies++;
    if (connection->traffic->writing == 0) {
        connection->since_ms = uv_now(&worker->loop);
    }
    if (exchange != NULL && exchange->deferred) {
        worker_schedule(worker, connection);
    }
}

/* With no queue to put it in, and so nothing that it could overtake. */
static void send_at_rest(connection_t *connection, const char *reply, size_t length)
{
    counters_t *counters = &connection->worker->counters;
    ssize_t sent = send(connection->fd, reply, length, MSG_NOSIGNAL);
    counter_add(&counters->bytes_sent, sent > 0 ? (uint64_t)sent : 0);
    counter_add(&counters->replies[503 / 100 - 1], 1);
    connection->state = CONNECTION_CLOSING;
}

void exchange_out_of_memory(connection_t *connection)
{
    static const char reply[] = LAST_RESORT_HEAD LAST_RESORT_BODY;
    traffic_t *traffic = connection->traffic;
    bool is_head = traffic->exchange != NULL ? traffic->exchange->request.is_head
                                             : input_is_head_request(&traffic->input);
    size_t length = (is_head ? sizeof LAST_RESORT_HEAD : sizeof reply) - 1;
    connection->must_linger = true;
    if (connection_is_at_rest(connection)) {
        send_at_rest(connection, reply, length);
        return;
    }
    output_add(&traffic->output, &traffic->last_words, reply, length);
    exchange_end(connection, 503, 0, CONNECTION_CLOSING);
}
