#include "server/stream.h"

#include "server/exchange.h"
#include "server/worker.h"

/* What each queued message costs its connection's pool, however short it is. */
#define MESSAGE_OVERHEAD (sizeof(output_piece_t) + sizeof(uv_write_t))

/* One broadcast. Its bytes are copied at most once, for the first reader that is behind. */
typedef struct {
    const char *bytes;
    size_t length;
    output_shared_t *copy;
} message_t;

void stream_open(request_t *request, unsigned channel)
{
    connection_t *connection = exchange_of(request)->connection;
    /* The second line keeps nginx from holding events back in its buffers. */
    reply_header_lines(request, "Cache-Control: no-store\r\nX-Accel-Buffering: no\r\n");
    exchange_reply_t reply = {
        .status = channel < STREAM_CHANNELS ? 200 : 0,
        .content_type = "text/event-stream",
        .body = request->reply.data,
        .length = request->reply.length,
        .endless = true,
    };
    exchange_reply(exchange_of(request), reply);
    if (connection->state == CONNECTION_STREAM && !connection->closed) {
        worker_join_channel(connection->worker, connection, channel);
    }
}

/* Queues the message from `offset` on. Returns -1 if the reader is too far behind for that. */
static int queue_rest(connection_t *connection, message_t *message, size_t offset)
{
    if (connection_wake(connection) < 0) {
        return -1;
    }
    if (connection->traffic->output.first == NULL) {
        connection->traffic->backlog = 0;
    }
    if (connection->traffic->backlog > connection->worker->limits.stream_backlog) {
        return -1;
    }
    if (message->copy == NULL) {
        message->copy = output_share(message->bytes, message->length);
    }
    output_piece_t *piece = MMPOOL_NEW(connection->pool, output_piece_t);
    if (message->copy == NULL || piece == NULL) {
        return -1;
    }
    output_add(&connection->traffic->output, piece, message->copy->bytes + offset,
               message->length - offset);
    piece->shared = message->copy;
    piece->shared->references++;
    connection->traffic->backlog += piece->length + MESSAGE_OVERHEAD;
    connection->traffic->pool_used = true;
    worker_schedule(connection->worker, connection);
    return 0;
}

/* A reader that keeps up costs one system call and no memory. */
static void send_message(connection_t *connection, message_t *message)
{
    server_worker_t *worker = connection->worker;
    size_t offset = 0;
    if (connection->traffic->output.first == NULL) {
        uv_buf_t buffer = {.base = (char *)message->bytes, .len = message->length};
        int sent = uv_try_write((uv_stream_t *)&connection->socket, &buffer, 1);
        if (sent < 0 && sent != UV_EAGAIN) {
            connection_close(connection);
            return;
        }
        offset = sent > 0 ? (size_t)sent : 0;
        counter_add(&worker->counters.bytes_sent, offset);
        connection->since_ms = uv_now(&worker->loop);
    }
    if (offset < message->length && queue_rest(connection, message, offset) < 0) {
        counter_add(&worker->counters.streams_dropped, 1);
        connection_close(connection);
    }
}

void stream_broadcast(server_worker_t *worker, unsigned channel, const char *events, size_t length)
{
    if (channel >= STREAM_CHANNELS || length == 0) {
        return;
    }
    message_t message = {.bytes = events, .length = length};
    connection_t *next = LIST_FIRST(&worker->channels[channel].streams);
    while (next != NULL) {
        connection_t *connection = next;
        next = LIST_NEXT(connection, in_channel);
        send_message(connection, &message);
    }
    output_unshare(message.copy);
}

void stream_send_heartbeat(connection_t *connection)
{
    message_t message = {.bytes = ":\n\n", .length = 3};
    send_message(connection, &message);
    output_unshare(message.copy);
}

size_t stream_count(const server_worker_t *worker, unsigned channel)
{
    return channel < STREAM_CHANNELS ? worker->channels[channel].count : 0;
}
