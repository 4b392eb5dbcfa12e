/* A worker's lists of connections: all of them, each channel's, and those ready to go on. */
#include "server/worker.h"

/* More would save little, and their pools would crowd the processor's caches. */
#define BATCH_READS 32

void worker_adopt(server_worker_t *worker, connection_t *connection)
{
    server_t *server = worker->server;
    size_t admitted = atomic_load(&server->admitted);
    while (admitted < server->connection_cap && !connection->admitted) {
        connection->admitted =
            atomic_compare_exchange_weak(&server->admitted, &admitted, admitted + 1);
    }
    worker->refusing += !connection->admitted;
    LIST_INSERT_HEAD(&worker->connections, connection, in_worker);
}

void worker_disown(server_worker_t *worker, connection_t *connection)
{
    LIST_REMOVE(connection, in_worker);
    if (!connection->admitted) {
        worker->refusing--;
    } else if (!connection->shed) {
        atomic_fetch_sub(&worker->server->admitted, 1);
    }
}

void worker_join_channel(server_worker_t *worker, connection_t *connection, unsigned channel)
{
    connection->streaming = true;
    connection->channel = (uint8_t)channel;
    LIST_INSERT_HEAD(&worker->channels[channel].streams, connection, in_channel);
    worker->channels[channel].count++;
    counter_add(&worker->counters.streams, 1);
}

void worker_leave_channel(server_worker_t *worker, connection_t *connection)
{
    if (connection->streaming) {
        connection->streaming = false;
        LIST_REMOVE(connection, in_channel);
        worker->channels[connection->channel].count--;
        counter_set(&worker->counters.streams, counter_get(&worker->counters.streams) - 1);
    }
}

void worker_schedule(server_worker_t *worker, connection_t *connection)
{
    if (!connection->scheduled) {
        connection->scheduled = true;
        STAILQ_INSERT_TAIL(&worker->ready, connection, in_ready);
        uv_idle_start(&worker->resume, worker->on_resume);
    }
}

void worker_resume(server_worker_t *worker)
{
    worker->on_resume(&worker->resume);
}

void worker_add_to_batch(server_worker_t *worker, connection_t *connection)
{
    worker_schedule(worker, connection);
    if (++worker->batched == BATCH_READS) {
        worker_resume(worker);
    }
}
