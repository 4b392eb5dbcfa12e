/*
 * Taking clients from the listening socket, and turning away those there is no room for.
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

/* In one turn of the loop. */
#define ACCEPT_BATCH 32

/* Needs no memory. It cannot linger, so the reply may be lost to a reset. */
static void shed_client(server_worker_t *worker, int fd)
{
    static const char reply[] = "HTTP/1.1 503 Service Unavailable\r\nContent-Length: 0\r\n"
                                "Retry-After: 1\r\nConnection: close\r\n\r\n";
    counter_add(&worker->counters.connections_refused, 1);
    (void)send(fd, reply, sizeof reply - 1, MSG_NOSIGNAL);
    close(fd);
}

static bool has_room(const server_worker_t *worker)
{
    return worker->refusing < WORKER_MAX_REFUSING ||
           atomic_load(&worker->server->admitted) < worker->server->connection_cap;
}

static void take_client(server_worker_t *worker, int fd, const address_t *peer)
{
    connection_t *connection = has_room(worker) ? connection_create(worker, fd, peer) : NULL;
    if (connection == NULL) {
        shed_client(worker, fd);
    } else if (connection->admitted) {
        counter_add(&worker->counters.connections_accepted, 1);
        connection_start(connection);
    } else {
        counter_add(&worker->counters.connections_refused, 1);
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
