/* Taking clients from the listener, and turning away those there is no room for. */
#include "server/exchange.h"
#include "server/worker.h"

static void on_client(uv_stream_t *listener, int status);

static void on_spare_closed(uv_handle_t *spare)
{
    server_worker_t *worker = spare->loop->data;
    worker->spare_closing = false;
    if (worker->accept_waiting && !worker->stopping) {
        worker->accept_waiting = false;
        on_client((uv_stream_t *)&worker->listener, 0);
    }
}

/*
 * libuv stops listening until the client it holds has been accepted, so even one that cannot be
 * served must be. This needs no memory.
 */
static void shed_client(server_worker_t *worker)
{
    if (worker->spare_closing) {
        worker->accept_waiting = true;
        return;
    }
    counter_add(&worker->counters.connections_refused, 1);
    /* Neither can fail for a handle without an address family and a client that is waiting. */
    (void)uv_tcp_init(&worker->loop, &worker->spare);
    (void)uv_accept((uv_stream_t *)&worker->listener, (uv_stream_t *)&worker->spare);
    worker->spare_closing = true;
    uv_close((uv_handle_t *)&worker->spare, on_spare_closed);
}

static bool has_room(const server_worker_t *worker)
{
    return worker->refusing < WORKER_MAX_REFUSING ||
           atomic_load(&worker->server->admitted) < worker->server->connection_cap;
}

static void on_client(uv_stream_t *listener, int status)
{
    server_worker_t *worker = listener->loop->data;
    if (status < 0) {
        counter_add(&worker->counters.connections_refused, 1);
        return;
    }
    connection_t *connection = has_room(worker) ? connection_create(worker) : NULL;
    if (connection == NULL) {
        shed_client(worker);
    } else if (uv_accept(listener, (uv_stream_t *)&connection->socket) < 0) {
        connection_close(connection);
    } else if (connection->admitted) {
        counter_add(&worker->counters.connections_accepted, 1);
        connection_start(connection);
    } else {
        counter_add(&worker->counters.connections_refused, 1);
        connection->read_ns = uv_hrtime();
        exchange_refuse(connection, REFUSE_CONNECTIONS);
        connection_advance(connection);
    }
}

int worker_listen(server_worker_t *worker)
{
    int status = uv_tcp_open(&worker->listener, worker->listening_socket);
    if (status < 0) {
        return status;
    }
    worker->listening_socket = -1;
    return uv_listen((uv_stream_t *)&worker->listener, LISTENER_BACKLOG, on_client);
}
