/*
 * The life of a connection, and of its memory:
 *
 *   1. Accept: mmpool_create(), in connection_create().
 *   2. The read buffer, the request, its headers and body, and the reply all come from that pool.
 *   3. Once the replies are written: mmpool_hibernate(), in rest(). That resets the pool and hands
 *      its blocks to the thread's cache, where the next request on any connection finds them.
 *   4. Close: mmpool_destroy(), in destroy_if_free(), once libuv and the application have let go.
 */
#include "server/connection.h"

#include <poll.h>
#include <string.h>

#include "server/exchange.h"
#include "server/worker.h"

/* A longer reply does not wait for the rest of its batch, since its memory is in no budget yet. */
#define PREPARED_BYTES 16384

static uv_stream_t *stream_of(connection_t *connection)
{
    return (uv_stream_t *)&connection->socket;
}

connection_t *connection_create(server_worker_t *worker, int fd, const address_t *peer)
{
    connection_t *connection = mmpool_slab_alloc(worker->slab);
    if (connection == NULL) {
        return NULL;
    }
    *connection = (connection_t){
        .fd = fd,
        .peer = *peer,
        .worker = worker,
        .pool = mmpool_create(),
        .traffic = (traffic_t *)&connection_no_traffic,
        .since_ms = uv_now(&worker->loop),
    };
    if (connection->pool == NULL || uv_tcp_init(&worker->loop, &connection->socket) < 0) {
        mmpool_destroy(connection->pool);
        mmpool_slab_free(worker->slab, connection);
        return NULL;
    }
    connection->socket.data = connection;
    counter_add(&worker->counters.pools_created, 1);
    worker_adopt(worker, connection);
    if (uv_tcp_open(&connection->socket, fd) < 0) {
        connection_close(connection);
        return NULL;
    }
    return connection;
}

static void rest(connection_t *connection)
{
    if (connection->traffic->pinned > 0) {
        crowd_note(connection);
    }
    connection->wide = connection->traffic->input.wide;
    connection->traffic = (traffic_t *)&connection_no_traffic;
    connection->pool = mmpool_hibernate(connection->pool);
}

/* The unparsed bytes sit out the reset on the stack, so a pipeline that never pauses is no leak. */
__attribute__((noinline)) static void reset_pool_keeping_input(connection_t *connection)
{
    const traffic_t before = *connection->traffic;
    char kept[INPUT_MAX];
    size_t length = input_held(&before.input);
    memcpy(kept, before.input.pos, length);
    rest(connection);
    if (connection_wake(connection) < 0 ||
        input_start(&connection->traffic->input, connection->pool, kept, length) < 0) {
        exchange_out_of_memory(connection);
        return;
    }
    connection->traffic->scan = before.scan;
    connection->traffic->read_ns = before.read_ns;
}

static void recycle_pool(connection_t *connection)
{
    const traffic_t *traffic = connection->traffic;
    bool is_ending = connection->state == CONNECTION_CLOSING && !connection->must_linger;
    if (connection_is_at_rest(connection) || traffic->exchange != NULL ||
        traffic->output.first != NULL || is_ending) {
        return;
    }
    if (input_held(&traffic->input) == 0) {
        rest(connection);
    } else if (traffic->pool_used) {
        reset_pool_keeping_input(connection);
    }
}

static void destroy_if_free(connection_t *connection)
{
    if (!connection->released || connection->scheduled ||
        connection->state == CONNECTION_HANDLING) {
        return;
    }
    server_worker_t *worker = connection->worker;
    if (!connection_is_at_rest(connection)) {
        output_remove(&connection->traffic->output, connection->traffic->output.bytes);
    }
    mmpool_destroy(connection->pool);
    counter_add(&worker->counters.pools_destroyed, 1);
    worker_disown(worker, connection);
    mmpool_slab_free(worker->slab, connection);
}

static void on_closed(uv_handle_t *handle)
{
    connection_t *connection = handle->data;
    connection->released = true;
    destroy_if_free(connection);
}

void connection_close(connection_t *connection)
{
    if (!connection->closed) {
        connection->closed = true;
        if (connection->traffic->exchange != NULL) {
            connection->traffic->exchange->abandoned = true;
        }
        crowd_note(connection);
        worker_leave_channel(connection->worker, connection);
        uv_close((uv_handle_t *)&connection->socket, on_closed);
    }
}

/*
 * A client that has gone looks like one that has only shut down its sending side, until something
 * is sent to it. Every reply begins alike, so a byte of the coming one is sent ahead.
 */
void connection_probe(connection_t *connection)
{
    if (connection->closed || connection->traffic->exchange == NULL ||
        !connection->traffic->exchange->watched) {
        return;
    }
    if (connection->ended && connection->sent_ahead == 0 &&
        connection->traffic->output.first == NULL &&
        send(connection->fd, "H", 1, MSG_NOSIGNAL) == 1) {
        connection->sent_ahead = 1;
        counter_add(&connection->worker->counters.bytes_sent, 1);
    }
    struct pollfd client = {.fd = connection->fd};
    if (poll(&client, 1, 0) > 0) {
        connection_close(connection);
    }
}

/* Keeps a file's reply from ever leaving the queue empty before it ends. Returns 0 or -1. */
static int refill(output_t *output)
{
    return output->first == NULL && output->file != NULL ? output_read_file(output) : 0;
}

static void on_written(uv_write_t *write, int status)
{
    connection_t *connection = write->handle->data;
    if (status < 0 || connection->closed) {
        connection_close(connection);
        return;
    }
    counter_add(&connection->worker->counters.bytes_sent, connection->traffic->writing);
    output_remove(&connection->traffic->output, connection->traffic->writing);
    connection->traffic->writing = 0;
    connection->since_ms = uv_now(&connection->worker->loop);
    if (refill(&connection->traffic->output) < 0) {
        connection_close(connection);
        return;
    }
    connection_advance(connection);
}

/* Leaves the first piece with libuv, which writes it as the client makes room. */
static int write_later(connection_t *connection)
{
    uv_write_t *write = MMPOOL_NEW(connection->pool, uv_write_t);
    const output_piece_t *piece = connection->traffic->output.first;
    uv_buf_t buffer = {.base = (char *)piece->bytes, .len = piece->length};
    if (write == NULL || uv_write(write, stream_of(connection), &buffer, 1, on_written) < 0) {
        return -1;
    }
    connection->traffic->writing = connection->traffic->unwritten = piece->length;
    connection->traffic->pool_used = true;
    connection->since_ms = uv_now(&connection->worker->loop);
    return 0;
}

/* Returns 0 when nothing is left to write, or -1 when the connection must wait or has closed. */
static int flush(connection_t *connection)
{
    if (connection->traffic->writing > 0) {
        return -1;
    }
    if (connection->traffic->output.first == NULL) {
        return 0;
    }
    counters_t *counters = &connection->worker->counters;
    if (connection->sent_ahead > 0) {
        output_remove(&connection->traffic->output, connection->sent_ahead);
        connection->sent_ahead = 0;
    }
    ssize_t sent = output_send(&connection->traffic->output, connection->fd,
                               connection->state == CONNECTION_CLOSING);
    if (connection->traffic->new_replies > 0) {
        counters_add_latency(counters, uv_hrtime() - connection->traffic->asked_ns,
                             connection->traffic->new_replies);
        connection->traffic->new_replies = 0;
    }
    if (sent < 0 || (connection->traffic->output.first != NULL && write_later(connection) < 0) ||
        refill(&connection->traffic->output) < 0) {
        connection_close(connection);
        return -1;
    }
    counter_add(&counters->bytes_sent, (uint64_t)sent);
    if (connection->traffic->writing == 0 && connection->traffic->output.first != NULL) {
        /* However fast its reader is, a file takes turns with the other connections. */
        connection->since_ms = uv_now(&connection->worker->loop);
        worker_schedule(connection->worker, connection);
    }
    return connection->traffic->output.first != NULL ? -1 : 0;
}

/* While replies or the application point into the pool, input only fills the room it has. */
static bool is_busy(const connection_t *connection)
{
    return connection->traffic->output.first != NULL || connection->state == CONNECTION_HANDLING;
}

static void on_alloc(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer)
{
    (void)suggested;
    connection_t *connection = handle->data;
    *buffer = (uv_buf_t){0};
    if (connection_wake(connection) < 0) {
        return;
    }
    input_t *input = &connection->traffic->input;
    if (is_busy(connection) || input_make_room(input, connection->pool) == 0) {
        *buffer = (uv_buf_t){.base = input->end, .len = input_room(input)};
    }
}

static void stop_reading(connection_t *connection)
{
    uv_read_stop(stream_of(connection));
    connection->reading = false;
}

static void on_read(uv_stream_t *stream, ssize_t length, const uv_buf_t *buffer)
{
    (void)buffer;
    connection_t *connection = stream->data;
    if (length > 0) {
        input_add(&connection->traffic->input, (size_t)length);
        counter_add(&connection->worker->counters.bytes_received, (uint64_t)length);
        connection->traffic->read_ns = uv_hrtime();
        if (connection->state == CONNECTION_HEAD && !connection->traffic->input.wide) {
            worker_add_to_batch(connection->worker, connection);
            return;
        }
    } else if (length == UV_EOF) {
        connection->ended = true;
        stop_reading(connection);
    } else if (length == UV_ENOBUFS && is_busy(connection)) {
        stop_reading(connection);
    } else if (length == UV_ENOBUFS && connection->state <= CONNECTION_BODY) {
        exchange_out_of_memory(connection);
    } else if (length < 0) {
        connection_close(connection);
        return;
    }
    connection_advance(connection);
}

/*
 * Closing a socket with unread input resets it, and a reset can overtake the reply. So unless the
 * client asked for the close and has sent nothing since, wait until it has stopped sending.
 */
static void finish(connection_t *connection)
{
    if (connection->ended || !connection->must_linger || shutdown(connection->fd, SHUT_WR) < 0) {
        connection_close(connection);
        return;
    }
    connection->state = CONNECTION_LINGERING;
    connection->since_ms = uv_now(&connection->worker->loop);
}

static void wait_for_client(connection_t *connection)
{
    if (connection->state == CONNECTION_HEAD && !connection->partial &&
        connection->traffic->writing == 0 && input_held(&connection->traffic->input) > 0) {
        connection->partial = true;
        connection->since_ms = uv_now(&connection->worker->loop);
    }
    if (connection->reading || connection->ended ||
        (is_busy(connection) && input_room(&connection->traffic->input) == 0)) {
        return;
    }
    connection->reading = true;
    if (uv_read_start(stream_of(connection), on_alloc, on_read) < 0) {
        connection_close(connection);
    }
}

/* Nothing that follows the last request is looked at. */
static void discard_input(connection_t *connection)
{
    if (input_held(&connection->traffic->input) > 0 || connection->traffic->input.wide) {
        connection->must_linger = true;
        connection->traffic->input.pos = connection->traffic->input.end;
    }
}

/* The newest is spared, so that a reply larger than the whole budget can still be sent. */
static void drop_slow_readers(connection_t *newest)
{
    server_worker_t *worker = newest->worker;
    for (connection_t *slow; (slow = crowd_over_budget(worker, newest)) != NULL;) {
        counter_add(&worker->counters.replies_dropped, 1);
        connection_close(slow);
        crowd_log(worker);
    }
}

void connection_prepare_reply(connection_t *connection)
{
    if (!connection->closed && connection->state == CONNECTION_HEAD &&
        !connection->traffic->pool_used && exchange_take_requests(connection) &&
        connection->traffic->output.bytes > PREPARED_BYTES) {
        connection_advance(connection);
    }
}

void connection_advance(connection_t *connection)
{
    if (connection->ended) {
        connection_probe(connection);
    }
    if (connection->closed) {
        destroy_if_free(connection);
        return;
    }
    do {
        if (connection->state >= CONNECTION_STREAM) {
            discard_input(connection);
        }
        if (flush(connection) < 0) {
            break;
        }
        recycle_pool(connection);
    } while (exchange_take_requests(connection) || connection->traffic->output.first != NULL);

    if (!connection->closed && !is_busy(connection) &&
        (connection->state == CONNECTION_CLOSING || connection->ended)) {
        finish(connection);
    }
    if (!connection->closed) {
        wait_for_client(connection);
    }
    crowd_note(connection);
    if (connection->traffic->pinned > 0) {
        drop_slow_readers(connection);
    }
}

/*
 * The first request has often arrived by the time its connection is accepted. Reading it now lets a
 * short connection come and go without ever joining the loop's poll set.
 */
void connection_start(connection_t *connection)
{
    uv_buf_t buffer;
    on_alloc((uv_handle_t *)&connection->socket, 0, &buffer);
    ssize_t length = 0;
    if (buffer.len > 0) {
        length = recv(connection->fd, buffer.base, buffer.len, 0);
    }
    on_read(stream_of(connection), length > 0 ? length : 0, &buffer);
}
