/*
 * When a connection has waited long enough. No connection has a timer: each notes when its present
 * wait began, and the worker's sweep comes by.
 */
#include "server/connection.h"
#include "server/exchange.h"
#include "server/worker.h"

/* A client that is still sending does not hold up a stopping server for long. */
#define STOPPING_LINGER_MS 500

static bool is_idle(const connection_t *connection)
{
    return connection->state == CONNECTION_HEAD && input_held(&connection->traffic->input) == 0;
}

static uint64_t patience_ms(const connection_t *connection)
{
    const server_limits_t *limits = &connection->worker->limits;
    if (connection->traffic->writing > 0) {
        return limits->write_ms;
    }
    switch (connection->state) {
    case CONNECTION_HEAD:
        return connection->partial ? limits->head_ms : limits->idle_ms;
    case CONNECTION_BODY:
        return limits->body_ms;
    case CONNECTION_STREAM:
        return limits->heartbeat_ms;
    case CONNECTION_LINGERING:
        return connection->worker->stopping && limits->linger_ms > STOPPING_LINGER_MS
                   ? STOPPING_LINGER_MS
                   : limits->linger_ms;
    default:
        return UINT64_MAX;
    }
}

static void expire(connection_t *connection)
{
    counters_t *counters = &connection->worker->counters;
    if (connection->traffic->writing > 0) {
        counter_add(connection->streaming ? &counters->streams_dropped : &counters->timeouts, 1);
        connection_close(connection);
    } else if (connection->state == CONNECTION_STREAM) {
        stream_send_heartbeat(connection);
    } else if (is_idle(connection) || connection->state == CONNECTION_LINGERING) {
        connection_close(connection);
    } else {
        counter_add(&counters->timeouts, 1);
        exchange_refuse(connection, REFUSE_TIMEOUT);
        connection_advance(connection);
    }
}

void connection_check_time(connection_t *connection)
{
    if (connection->closed || connection->scheduled) {
        return;
    }
    uint64_t now = uv_now(&connection->worker->loop);
    (void)crowd_note_progress(connection);
    if (now - connection->since_ms >= patience_ms(connection)) {
        expire(connection);
    }
}

/*
 * A request may be on its way, and closing now would lose it. Its reply says "Connection: close",
 * which sends the client to the next server.
 */
static bool may_ask_once_more(const connection_t *connection)
{
    const server_worker_t *worker = connection->worker;
    uint64_t now = uv_now(&worker->loop);
    return worker->server->hands_over && connection->state <= CONNECTION_BODY &&
           now - connection->since_ms < worker->limits.handover_ms &&
           now - worker->stopping_since_ms < worker->limits.shutdown_ms;
}

void connection_stop(connection_t *connection)
{
    if (connection->closed || may_ask_once_more(connection)) {
        return;
    }
    if (connection->traffic->exchange != NULL) {
        connection->traffic->exchange->abandoned = true;
    }
    bool sending = connection->traffic->output.first != NULL;
    if (connection->state == CONNECTION_STREAM || (is_idle(connection) && !sending)) {
        connection_close(connection);
    } else if (is_idle(connection) || connection->traffic->output.file != NULL) {
        connection->state = CONNECTION_CLOSING;
        connection->must_linger = true;
    } else if (connection->state <= CONNECTION_BODY) {
        exchange_refuse(connection, REFUSE_STOPPING);
        connection_advance(connection);
    }
}
