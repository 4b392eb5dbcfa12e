/*
 * An HTTP/1.1 server on libuv and llhttp: one event loop per worker thread, one memory pool per
 * connection. The application supplies a few hooks; docs/http.md states behaviour and limits.
 *
 *     server_config_t config = server_config_default();
 *     config.app = (server_app_t){.handle = route};
 *     server_t *server = server_create(&config, error);
 *     printf("listening on http://%s\n", server_address(server));
 *     server_run(server, error);
 *     server_destroy(server);
 */
#ifndef SERVER_SERVER_H
#define SERVER_SERVER_H

#include <stddef.h>
#include <uv.h>

#include "base/result.h"
#include "server/reply.h"
#include "server/request.h"
#include "server/stats.h"
#include "server/stream.h"

#define SERVER_ERROR_SIZE 256
#define SERVER_MAX_WORKERS 256
#define SERVER_MAX_HEAD 32768

/* The application. Every hook runs on a worker's thread; only `handle` is required. */
typedef struct {
    void *data; /* Passed to `start`. */

    /*
     * Runs before the worker takes a connection, on all workers at the same time. May add handles
     * to server_worker_loop(). What it stores in `*context` (at first `data`) becomes
     * request->context. A negative result fails server_run(), and `stop` is not called for that
     * worker, so `start` must first uv_close() whatever it opened.
     */
    int (*start)(server_worker_t *worker, void *data, void **context);

    /*
     * Runs once every connection of the worker is gone, so after every deferred request has been
     * answered. Must uv_close() the application's handles; the loop runs on until they are closed.
     */
    void (*stop)(server_worker_t *worker, void *context);

    /*
     * Returns the most body bytes this request may carry. Called only for a request whose body
     * exceeds limits.body_bytes or is chunked, after its head and before "100 Continue" or any of
     * the body. Must not reply. Without this hook the limit is `usual`, limits.body_bytes.
     */
    size_t (*body_limit)(request_t *request, size_t usual);

    /*
     * Runs when a body is over its limit. It may reply at once with a better reason than 413, such
     * as 401, but must not defer.
     */
    void (*too_large)(request_t *request);

    /* Takes one line for the operator. */
    void (*log)(const char *line);

    /*
     * Takes a whole request, and must end in exactly one of reply_send(), reply_send_static(),
     * reply_send_file(), reply_problem(), stream_open() or request_defer().
     */
    void (*handle)(request_t *request);
} server_app_t;

typedef struct {
    size_t target_bytes;   /* The request target: 414. */
    size_t head_bytes;     /* Request line and headers, at most SERVER_MAX_HEAD: 431. */
    size_t header_count;   /* 431. */
    size_t body_bytes;     /* Unless the application's body_limit says otherwise: 413. */
    size_t stream_backlog; /* Unsent bytes after which an event stream's reader is dropped. */
    size_t connections;    /* Over all workers; 0 for what the descriptor limit allows. */
    size_t unsent_bytes;   /* Memory that all unsent replies may keep: the slowest readers go. */
    size_t idle_ms;        /* Between requests. */
    size_t head_ms;        /* From a request's first byte to the end of its head: 408. */
    size_t body_ms;        /* For each 64 KiB of a body: 408. */
    size_t write_ms;       /* For a client to take any of a reply. */
    size_t linger_ms;      /* For a client to stop sending after the last reply. */
    size_t heartbeat_ms;   /* Between comments on a quiet event stream. */
    size_t shutdown_ms;    /* For clients to take their replies once the server is stopping. */
    size_t handover_ms;    /* For one more request then, if the listening socket was passed in. */
} server_limits_t;

/* The strings are read only during server_create(). */
typedef struct {
    const char *listen;     /* HOST:PORT or [IPV6]:PORT. Port 0 picks a free one. */
    int socket;             /* If not -1, a listening socket to serve in its place. Borrowed. */
    unsigned workers;       /* 1 to SERVER_MAX_WORKERS. */
    const char *access_log; /* A file to append to, "-" for standard error, or NULL for none. */
    server_limits_t limits;
    server_app_t app;
} server_config_t;

/* One worker on 127.0.0.1:8080, the documented limits, no access log and no application. */
server_config_t server_config_default(void);

/*
 * Sets one limit from text such as "idle_ms=500", by its field's name; several may be joined with
 * commas. Returns 0, or -1 with one line in `error`.
 */
MUST_CHECK int server_limits_parse(server_limits_t *limits, const char *text,
                                   char error[SERVER_ERROR_SIZE]);

/*
 * Raises the descriptor limit, opens the access log and listens; clients queue until server_run().
 * From here on the process ignores SIGPIPE, and SIGINT and SIGTERM mean server_stop(). Returns
 * NULL with one line in `error`.
 */
server_t *server_create(const server_config_t *config, char error[SERVER_ERROR_SIZE]);

/* The bound address, such as "127.0.0.1:41327" or "[::1]:8080". Lives as long as the server. */
const char *server_address(const server_t *server);

/*
 * Serves until stopped, with worker 0 on the calling thread. Call it once. Returns 0 when every
 * worker has finished, or -1 with one line in `error`.
 */
MUST_CHECK int server_run(server_t *server, char error[SERVER_ERROR_SIZE]);

/*
 * Begins a graceful stop: no new connection or request is taken, and every request that has
 * reached the application is answered. Any thread, any time before server_destroy().
 */
void server_stop(server_t *server);

/* Frees a server that is not running. NULL is ignored. */
void server_destroy(server_t *server);

/* The worker's loop, for use on its thread alone. Its `data` is the server's. */
uv_loop_t *server_worker_loop(server_worker_t *worker);

/* From 0 to config.workers - 1. */
unsigned server_worker_index(const server_worker_t *worker);

#endif
