/*
 * Who gives way when connections, or the memory for unsent replies, run short.
 *
 * A campus may share one address, so nothing here looks at addresses. Each worker keeps the
 * connections that wait for their client in queues, longest wait first. A request that the
 * application holds is in none, and is never shed.
 */
#include "server/crowd.h"

#include <inttypes.h>
#include <stdio.h>

#include "server/worker.h"

/* A connection this young is probably about to speak. */
#define IDLE_GRACE_MS 250

/* A request or reply that has moved this recently is not stalled. */
#define STALL_MS 1000

/* How many connections one shedding may pass over for showing signs of life. */
#define REPRIEVES 16

#define LOG_INTERVAL_MS 10000

void crowd_init(crowd_t *crowd)
{
    for (size_t i = 0; i < WAIT_KINDS; i++) {
        TAILQ_INIT(&crowd->queues[i]);
    }
}

static wait_t wait_of(const connection_t *connection)
{
    if (connection->closed || !connection->admitted) {
        return WAIT_NONE;
    }
    if (connection->traffic->writing > 0) {
        return WAIT_SENDING;
    }
    switch (connection->state) {
    case CONNECTION_HEAD:
        if (connection->traffic->output.first != NULL) {
            return WAIT_NONE;
        }
        return input_held(&connection->traffic->input) > 0 ? WAIT_RECEIVING : WAIT_IDLE;
    case CONNECTION_BODY:
        return WAIT_RECEIVING;
    case CONNECTION_STREAM:
        return WAIT_STREAM;
    case CONNECTION_LINGERING:
        return WAIT_IDLE;
    default:
        return WAIT_NONE;
    }
}

static void requeue(connection_t *connection, wait_t wait)
{
    crowd_t *crowd = &connection->worker->crowd;
    if (connection->wait != WAIT_NONE) {
        TAILQ_REMOVE(&crowd->queues[connection->wait], connection, in_crowd);
        counter_set(&crowd->counts[connection->wait],
                    counter_get(&crowd->counts[connection->wait]) - 1);
    }
    connection->wait = (uint8_t)wait;
    if (wait != WAIT_NONE) {
        TAILQ_INSERT_TAIL(&crowd->queues[wait], connection, in_crowd);
        counter_add(&crowd->counts[wait], 1);
    }
}

void crowd_note(connection_t *connection)
{
    server_worker_t *worker = connection->worker;
    wait_t wait = wait_of(connection);
    if (wait != connection->wait ||
        (wait != WAIT_STREAM && connection->since_ms == uv_now(&worker->loop))) {
        requeue(connection, wait);
    }
    /* An unsent reply keeps its whole pool, which is what the budget is there to bound. */
    size_t pinned = wait == WAIT_SENDING ? mmpool_stats(connection->pool).bytes_held : 0;
    if (pinned != connection->traffic->pinned) {
        counter_t *total = &worker->counters.unsent_bytes;
        counter_set(total, counter_get(total) - connection->traffic->pinned + pinned);
        connection->traffic->pinned = pinned;
    }
}

bool crowd_note_progress(connection_t *connection)
{
    size_t unwritten = uv_stream_get_write_queue_size((uv_stream_t *)&connection->socket);
    if (connection->traffic->writing == 0 || unwritten >= connection->traffic->unwritten) {
        return false;
    }
    connection->traffic->unwritten = unwritten;
    connection->since_ms = uv_now(&connection->worker->loop);
    crowd_note(connection);
    return true;
}

static bool has_spoken(const connection_t *connection)
{
    char byte;
    return connection->state == CONNECTION_HEAD && recv(connection->fd, &byte, 1, MSG_PEEK) > 0;
}

/* The queue's longest wait, or NULL if that is shorter than `least_ms`. */
static connection_t *longest_wait(server_worker_t *worker, wait_t wait, uint64_t least_ms)
{
    connection_t *first = TAILQ_FIRST(&worker->crowd.queues[wait]);
    for (int i = 0; first != NULL && i < REPRIEVES; i++) {
        if (wait == WAIT_IDLE && has_spoken(first)) {
            /* Its request is about to be read, and that puts it back in a queue. */
            requeue(first, WAIT_NONE);
        } else if (!crowd_note_progress(first)) {
            break;
        }
        first = TAILQ_FIRST(&worker->crowd.queues[wait]);
    }
    return first != NULL && uv_now(&worker->loop) - first->since_ms >= least_ms ? first : NULL;
}

connection_t *crowd_least_needed(server_worker_t *worker)
{
    const counter_t *counts = worker->crowd.counts;
    /* Whichever kind has taken more of the room gives it back. */
    bool mostly_idle = counter_get(&counts[WAIT_IDLE]) > counter_get(&counts[WAIT_STREAM]);
    connection_t *found = mostly_idle ? longest_wait(worker, WAIT_IDLE, IDLE_GRACE_MS) : NULL;
    found = found != NULL ? found : longest_wait(worker, WAIT_STREAM, 0);
    found = found != NULL ? found : longest_wait(worker, WAIT_RECEIVING, STALL_MS);
    found = found != NULL ? found : longest_wait(worker, WAIT_SENDING, STALL_MS);
    found = found != NULL ? found : longest_wait(worker, WAIT_IDLE, 0);
    /* Heads that never end must not keep others out by being opened quickly enough. */
    connection_t *partial = found == NULL ? longest_wait(worker, WAIT_RECEIVING, 0) : NULL;
    return partial != NULL && partial->state == CONNECTION_HEAD ? partial : found;
}

connection_t *crowd_over_budget(server_worker_t *worker, const connection_t *spared)
{
    size_t share = worker->limits.unsent_bytes / worker->server->worker_count;
    if (counter_get(&worker->counters.unsent_bytes) <= share) {
        return NULL;
    }
    connection_t *slowest = longest_wait(worker, WAIT_SENDING, 0);
    return slowest != NULL && slowest == spared ? TAILQ_NEXT(slowest, in_crowd) : slowest;
}

size_t crowd_spare(const server_worker_t *worker)
{
    size_t count = 0;
    for (size_t i = WAIT_NONE + 1; i < WAIT_KINDS; i++) {
        count += counter_get(&worker->crowd.counts[i]);
    }
    return count;
}

void crowd_log(server_worker_t *worker)
{
    server_t *server = worker->server;
    uint64_t now = uv_now(&worker->loop);
    uint64_t due = atomic_load(&server->next_log_ms);
    if (worker->app.log == NULL || now < due) {
        return;
    }
    server_stats_t stats;
    server_stats(server, &stats);
    uint64_t total = stats.connections_shed + stats.connections_refused + stats.replies_dropped;
    if (total == atomic_load(&server->logged) ||
        !atomic_compare_exchange_strong(&server->next_log_ms, &due, now + LOG_INTERVAL_MS)) {
        return;
    }
    atomic_store(&server->logged, total);
    char line[SERVER_ERROR_SIZE];
    snprintf(line, sizeof line,
             "short of room: so far %" PRIu64 " connections shed and %" PRIu64
             " refused at the cap of %zu, and %" PRIu64
             " slow readers dropped at the budget of %zu unsent bytes",
             stats.connections_shed, stats.connections_refused, server->connection_cap,
             stats.replies_dropped, worker->limits.unsent_bytes);
    worker->app.log(line);
}
