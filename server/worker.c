#include "server/worker.h"

#include <unistd.h>

#define CONNECTIONS_PER_CHUNK 64
#define SLOWEST_SWEEP_MS 1000
#define FASTEST_SWEEP_MS 10

/*
 * Reads, handlers and sends each run in a row. That keeps the kernel's code and ours from pushing
 * each other out of the processor's caches, and wakes a proxy once for many replies.
 *
 * Takes only those that are ready now, so that sockets are polled between one batch and the next.
 */
static void on_resume(uv_idle_t *idle)
{
    server_worker_t *worker = idle->loop->data;
    connection_t *next = STAILQ_FIRST(&worker->ready);
    STAILQ_INIT(&worker->ready);
    worker->batched = 0;
    uv_idle_stop(idle);
    for (connection_t *one = next; one != NULL; one = STAILQ_NEXT(one, in_ready)) {
        connection_prepare_reply(one);
    }
    while (next != NULL) {
        connection_t *connection = next;
        next = STAILQ_NEXT(connection, in_ready);
        connection->scheduled = false;
        connection_advance(connection);
    }
}

/*
 * Slow readers are given up on. A deferred request is waited for however long it takes, so that its
 * client learns the outcome, and lingering ends by itself.
 */
static void finish_stopping(server_worker_t *worker)
{
    if (LIST_EMPTY(&worker->connections)) {
        uv_timer_stop(&worker->sweep);
        if (worker->app.stop != NULL) {
            worker->app.stop(worker, worker->context);
        }
    } else if (uv_now(&worker->loop) - worker->stopping_since_ms >= worker->limits.shutdown_ms) {
        connection_t *connection;
        LIST_FOREACH (connection, &worker->connections, in_worker) {
            if (connection->traffic->writing > 0 && connection->state != CONNECTION_HANDLING) {
                connection_close(connection);
            }
        }
    }
}

static void on_sweep(uv_timer_t *timer)
{
    server_worker_t *worker = timer->loop->data;
    worker_resume(worker); /* One that waits for its batch would escape its time-out. */
    uint64_t pool_bytes = 0;
    connection_t *connection;
    LIST_FOREACH (connection, &worker->connections, in_worker) {
        if (worker->stopping) {
            connection_stop(connection);
        }
        connection_probe(connection);
        connection_check_time(connection);
        pool_bytes += mmpool_stats(connection->pool).bytes_held;
    }
    counter_set(&worker->counters.pool_bytes, pool_bytes);
    crowd_log(worker);
    worker_listen(worker);
    if (worker->stopping) {
        finish_stopping(worker);
    }
}

/* Often enough that no time-out runs over by more than a quarter. */
static uint64_t sweep_interval_ms(const server_limits_t *limits)
{
    const size_t timeouts[] = {limits->idle_ms,  limits->head_ms,   limits->body_ms,
                               limits->write_ms, limits->linger_ms, limits->heartbeat_ms};
    uint64_t interval = SLOWEST_SWEEP_MS;
    for (size_t i = 0; i < sizeof timeouts / sizeof timeouts[0]; i++) {
        if (timeouts[i] / 4 < interval) {
            interval = timeouts[i] / 4;
        }
    }
    return interval > FASTEST_SWEEP_MS ? interval : FASTEST_SWEEP_MS;
}

static void on_stop(uv_async_t *async)
{
    server_worker_t *worker = async->loop->data;
    if (worker->stopping) {
        return;
    }
    worker_resume(worker); /* What has been read is answered. */
    worker->stopping = true;
    worker->stopping_since_ms = uv_now(&worker->loop);
    uv_close((uv_handle_t *)&worker->listener, NULL);
    close(worker->listening_socket);
    worker->listening_socket = -1;
    connection_t *connection;
    LIST_FOREACH (connection, &worker->connections, in_worker) {
        connection_stop(connection);
    }
    uv_timer_start(&worker->sweep, on_sweep, 0, FASTEST_SWEEP_MS);
}

static void close_handle(uv_handle_t *handle, void *unused)
{
    (void)unused;
    if (!uv_is_closing(handle)) {
        uv_close(handle, NULL);
    }
}

void worker_free(server_worker_t *worker)
{
    uv_walk(&worker->loop, close_handle, NULL);
    uv_run(&worker->loop, UV_RUN_DEFAULT);
    uv_loop_close(&worker->loop);
    mmpool_slab_destroy(worker->slab);
    if (worker->listening_socket >= 0) {
        close(worker->listening_socket);
    }
}

int worker_init(server_worker_t *worker, server_t *server, const server_config_t *config,
                int listening_socket)
{
    worker->server = server;
    worker->app = config->app;
    worker->context = config->app.data;
    worker->limits = config->limits;
    worker->log = server->log;
    worker->listening_socket = -1;
    worker->on_resume = on_resume;
    STAILQ_INIT(&worker->ready);
    crowd_init(&worker->crowd);
    int status = uv_loop_init(&worker->loop);
    if (status < 0) {
        return status;
    }
    worker->loop.data = worker;
    worker->slab = mmpool_slab_create(sizeof(connection_t), CONNECTIONS_PER_CHUNK);
    status =
        worker->slab == NULL ? UV_ENOMEM : uv_async_init(&worker->loop, &worker->stop, on_stop);
    if (status == 0) {
        status = uv_async_init(&worker->loop, &worker->shed, worker_on_shed);
    }
    if (status == 0) {
        status = uv_poll_init(&worker->loop, &worker->listener, listening_socket);
    }
    if (status < 0) {
        worker_free(worker);
        return status;
    }
    /* They stay open, for other threads, but must not keep a finished loop alive. */
    uv_unref((uv_handle_t *)&worker->shed);
    uv_unref((uv_handle_t *)&worker->stop);
    /* These two only fill in their handles. */
    (void)uv_timer_init(&worker->loop, &worker->sweep);
    (void)uv_idle_init(&worker->loop, &worker->resume);
    worker->listening_socket = listening_socket;
    return 0;
}

int worker_start(server_worker_t *worker)
{
    if (worker->app.start != NULL &&
        worker->app.start(worker, worker->app.data, &worker->context) < 0) {
        worker->failure = "the application failed to set it up";
        worker->stopping = true;
        return -1;
    }
    uv_update_time(&worker->loop);
    uint64_t interval = sweep_interval_ms(&worker->limits);
    uv_timer_start(&worker->sweep, on_sweep, interval, interval);
    worker_listen(worker);
    return 0;
}

uv_loop_t *server_worker_loop(server_worker_t *worker)
{
    return &worker->loop;
}

unsigned server_worker_index(const server_worker_t *worker)
{
    return (unsigned)(worker - worker->server->workers);
}
