/* Gathers a request's body, of known length or in chunks, into one string in the pool. */
#include "server/parser.h"
#include "server/worker.h"

int body_begin(exchange_t *exchange, size_t limit)
{
    exchange->body_limit = limit;
    if (exchange->data_left > limit) {
        return REFUSE_BODY_SIZE;
    }
    mmpool_buf_init(&exchange->body, exchange->request.pool);
    if (!exchange->chunked) {
        mmpool_buf_reserve(&exchange->body, (size_t)exchange->data_left);
    }
    return exchange->body.failed ? REFUSE_MEMORY : 0;
}

/* How many bytes of the input llhttp may see next: 0 to wait for more, or a refusal. */
static ssize_t next_part(exchange_t *exchange)
{
    connection_t *connection = exchange->connection;
    if (exchange->phase == BODY_CHUNK_SIZE) {
        return scan_chunk_size(&connection->traffic->input);
    }
    if (exchange->phase == BODY_TRAILERS) {
        return scan_trailers(&connection->traffic->scan, &connection->traffic->input,
                             &connection->worker->limits);
    }
    size_t length = input_held(&connection->traffic->input);
    if (length > exchange->data_left) {
        length = (size_t)exchange->data_left;
    }
    exchange->data_left -= length;
    if (exchange->data_left == 0 && exchange->chunked) {
        exchange->phase = BODY_CHUNK_SIZE;
    }
    return (ssize_t)length;
}

int body_read(exchange_t *exchange)
{
    connection_t *connection = exchange->connection;
    while (exchange->phase != BODY_COMPLETE) {
        ssize_t length = next_part(exchange);
        if (length <= 0) {
            return (int)length;
        }
        int status = parser_read_body(exchange, connection->traffic->input.pos, (size_t)length);
        if (status < 0) {
            return status;
        }
        connection->traffic->input.pos += length;
        connection->traffic->scan = (scan_t){0};
    }
    const char *body = mmpool_buf_string(&exchange->body);
    if (body == NULL) {
        return REFUSE_MEMORY;
    }
    exchange->request.body = body;
    exchange->request.body_length = exchange->body.length;
    return 0;
}
