/* A worker is a thread with its own loop, listener and connections; a server is a set of them. */
#ifndef SERVER_WORKER_H
#define SERVER_WORKER_H

#include <mmpool/slab.h>

#include "base/result.h"
#include "server/access_log.h"
#include "server/connection.h"
#include "server/counters.h"
#include "server/crowd.h"
#include "server/date.h"

/* How many clients over the cap one worker may be turning away politely at a time. */
#define WORKER_MAX_REFUSING 16

typedef struct {
    LIST_HEAD(, connection) streams;
    size_t count;
} channel_t;

struct server_worker {
    uv_loop_t loop;
    server_t *server;
    server_app_t app;
    server_limits_t limits;
    access_log_t *log; /* The server's, or NULL. */
    void *context;
    counters_t counters;
    date_t date;

    mmpool_slab_t *slab; /* Of connection_t. */
    LIST_HEAD(, connection) connections;
    STAILQ_HEAD(, connection) ready;
    unsigned batched; /* Reads since those that were ready last went on. */
    channel_t channels[STREAM_CHANNELS];
    crowd_t crowd;
    unsigned refusing;

    int listening_socket; /* -1 once closed. */
    uv_poll_t listener;
    uv_timer_t sweep;
    uv_idle_t resume;
    uv_idle_cb on_resume; /* Advances those that are ready. */
    uv_async_t stop;
    uv_async_t shed; /* Another worker has admitted a client over the cap. */

    bool stopping;
    uint64_t stopping_since_ms;
    pthread_t thread;
    const char *failure; /* What kept it from serving, or NULL. */
};

struct server {
    char address[ADDRESS_TEXT_SIZE];
    access_log_t *log;
    size_t connection_cap;
    atomic_size_t admitted;
    bool hands_over; /* The listening socket outlives the server, and the next one will take it. */
    _Atomic uint64_t logged, next_log_ms; /* See crowd_log(). */
    uv_signal_t signals[2];               /* On the first worker's loop. */
    unsigned worker_count;
    server_worker_t workers[];
};

/*
 * Prepares a zeroed worker, on any thread. It owns `listening_socket` only if this returns 0;
 * otherwise the result is a libuv error and there is nothing to free.
 */
MUST_CHECK int worker_init(server_worker_t *worker, server_t *server, const server_config_t *config,
                           int listening_socket);

/*
 * Starts the application and begins to listen, on the thread that will run the loop. Returns 0, or
 * -1 with worker->failure set.
 */
MUST_CHECK int worker_start(server_worker_t *worker);

/* Closes whatever is left on the loop of a worker that is not running, and frees it. */
void worker_free(server_worker_t *worker);

/* Takes clients from the worker's socket, unless it already does or is stopping. */
void worker_listen(server_worker_t *worker);

/* Sheds connections while the server is over its cap. The callback of worker->shed. */
void worker_on_shed(uv_async_t *async);

/* Adds a new connection to the worker, and admits it if the server is under its cap. */
void worker_adopt(server_worker_t *worker, connection_t *connection);

/* Removes a connection that is being destroyed. */
void worker_disown(server_worker_t *worker, connection_t *connection);

/* Has the loop call connection_advance() before it next sleeps. */
void worker_schedule(server_worker_t *worker, connection_t *connection);

/* Does that now for all that are ready. From the loop only, as connection_advance() is. */
void worker_resume(server_worker_t *worker);

/* Schedules one that has just been read from, and resumes if that makes a batch. */
void worker_add_to_batch(server_worker_t *worker, connection_t *connection);

/* Makes a connection one of a channel's streams. */
void worker_join_channel(server_worker_t *worker, connection_t *connection, unsigned channel);

/* Takes a connection out of its channel, if it is in one. */
void worker_leave_channel(server_worker_t *worker, connection_t *connection);

#endif
