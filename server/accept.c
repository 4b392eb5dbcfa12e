/*
 * Taking clients from the listening socket, and making room for them or turning them away.
 *
 * uv_listen() is not used. It accepts until the queue is empty, so a steady flood starves the rest
 * of the loop; it drops clients silently when descriptors run out; and it stalls for good if there
 * is no memory for the handle that a client must be accepted into.
 */
#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "server/exchange.h"
#include "server/worker.h"

/* In one turn of the loop. A busy turn serves a thousand requests, and a visit needs a connection
 * for every six or so; with fewer than that, newcomers starve. */
#define ACCEPT_BATCH 256

/* Needs no memory. It cannot linger, so the reply may be lost to a reset. */
static void turn_away(server_worker_t *worker, int fd)
{
    static const char reply[] = "HTTP/1.1 503 Service Unavailable\r\nContent-Length: 0\r\n"
                                "Retry-After: 1\r\nConnection: close\r\n\r\n";
    counter_add(&worker->counters.connections_refused, 1);
    (void)send(fd, reply, sizeof reply - 1, MSG_NOSIGNAL);
    crowd_log(worker);
}

/* Its descriptor is closed at once, so its place is free before its memory is. */
static bool shed_one(server_worker_t *worker)
{
    worker_resume(worker); /* Until then, those that have just been read from look idle. */
    connection_t *connection = crowd_least_needed(worker);
    if (connection == NULL) {
        return false;
    }
    connection->shed = true;
    atomic_fetch_sub(&worker->server->admitted, 1);
    counter_add(&worker->counters.connections_shed, 1);
    connection_close(connection);
    crowd_log(worker);
    return true;
}

static size_t over_cap(const server_t *server)
{
    size_t admitted = atomic_load(&server->admitted);
    return admitted > server->connection_cap ? admitted - server->connection_cap : 0;
}

void worker_on_shed(uv_async_t *async)
{
    server_worker_t *worker = async->loop->data;
    while (over_cap(worker->server) > 0 && shed_one(worker)) {
    }
}

static server_worker_t *most_spare(server_t *server)
{
    server_worker_t *best = server->workers;
    for (unsigned i = 1; i < server->worker_count; i++) {
        best = crowd_spare(&server->workers[i]) > crowd_spare(best) ? &server->workers[i] : best;
    }
    return best;
}

/*
 * Admits a connection that found the server at its cap, in another's place. Clients do not spread
 * evenly, so that may be another worker's. Until it has been closed, the newcomer has one of the
 * descriptors that are kept for refusals.
 */
static void make_room(server_worker_t *worker, connection_t *connection)
{
    server_t *server = worker->server;
    server_worker_t *donor = most_spare(server);
    size_t debt = over_cap(server);
    bool borrow = crowd_spare(donor) > 2 * crowd_spare(worker) + debt &&
                  worker->refusing + debt < WORKER_MAX_REFUSING;
    if (!borrow && !shed_one(worker)) {
        return;
    }
    connection->admitted = true;
    worker->refusing--;
    atomic_fetch_add(&server->admitted, 1);
    if (over_cap(server) > 0) {
        uv_async_send(&donor->shed);
    }
}

static void take_client(server_worker_t *worker, int fd, const address_t *peer)
{
    connection_t *connection = connection_create(worker, fd, peer);
    if (connection == NULL) {
        turn_away(worker, fd);
        close(fd);
        return;
    }
    if (!connection->admitted) {
        make_room(worker, connection);
    }
    if (connection->admitted) {
        counter_add(&worker->counters.connections_accepted, 1);
        connection_start(connection);
    } else if (worker->refusing + over_cap(worker->server) > WORKER_MAX_REFUSING) {
        turn_away(worker, fd);
        connection_close(connection);
    } else {
        counter_add(&worker->counters.connections_refused, 1);
        crowd_log(worker);
        exchange_refuse(connection, REFUSE_CONNECTIONS);
        connection_advance(connection);
    }
}

/* Far cheaper than an accept() that fails, for which Linux builds a socket and tears it down. */
static bool client_waits(const server_worker_t *worker)
{
    struct pollfd listener = {.fd = worker->listening_socket, .events = POLLIN};
    return poll(&listener, 1, 0) > 0;
}

static void on_clients(uv_poll_t *listener, int status, int events)
{
    (void)events;
    server_worker_t *worker = listener->loop->data;
    for (int i = 0; status == 0 && i < ACCEPT_BATCH && (i == 0 || client_waits(worker)); i++) {
        address_t peer = {0};
        socklen_t size = sizeof peer;
        int fd = accept4(worker->listening_socket, &peer.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (fd >= 0) {
            address_unmap(&peer);
            take_client(worker, fd, &peer);
        } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
            /* Clients wait in the kernel's queue until the next sweep listens again. */
            uv_poll_stop(listener);
            return;
        }
    }
}

void worker_listen(server_worker_t *worker)
{
    if (!worker->stopping && !uv_is_active((uv_handle_t *)&worker->listener)) {
        uv_poll_start(&worker->listener, UV_READABLE, on_clients);
    }
}
