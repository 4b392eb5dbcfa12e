/* One request and its reply: the server's side of a request_t. It lives in the connection's pool.
 */
#ifndef SERVER_EXCHANGE_H
#define SERVER_EXCHANGE_H

#include <llhttp.h>

#include "server/connection.h"
#include "server/refusal.h"

/* Where a body stands. */
typedef enum {
    BODY_DATA,
    BODY_CHUNK_SIZE,
    BODY_TRAILERS,
    BODY_COMPLETE
} body_phase_t;

/* Header lines of the reply, each ending in CRLF. */
typedef struct reply_lines {
    struct reply_lines *next;
    const char *text;
    size_t length;
} reply_lines_t;

typedef struct {
    int status;
    const char *content_type;
    const char *body;
    size_t length;
    bool endless;        /* An event stream: it has no length, and `body` is only its beginning. */
    output_file_t *file; /* Holds the body, unless it is NULL. */
} exchange_reply_t;

struct exchange {
    request_t request; /* First, so that one pointer is both. */
    connection_t *connection;

    llhttp_t parser;
    refusal_t refusal; /* Why a parser callback failed. */
    const char *method_name;
    char *target;
    size_t target_length;
    request_field_t *last_header;
    uint32_t header_count;
    bool is_http_10;
    bool keep_alive;
    bool expects_continue;
    bool chunked;

    body_phase_t phase;
    uint64_t data_left; /* Of the body, or of a chunk and its CRLF. */
    size_t body_limit;
    mmpool_buf_t body;

    bool deferred;
    bool watched; /* See request_watch(). */
    atomic_bool abandoned;
    bool out_of_memory;
    bool bad_header;
    reply_lines_t *lines;
    reply_lines_t *last_lines;
    size_t lines_length;
    output_piece_t pieces[2];
};

static inline exchange_t *exchange_of(request_t *request)
{
    return (exchange_t *)request;
}

/*
 * Parses and dispatches the requests in the connection's input. Returns whether the caller should
 * write what was queued, recycle the pool and call again.
 */
bool exchange_take_requests(connection_t *connection);

/* Records a reply that has been queued, and moves the connection on to state `next`. */
void exchange_end(connection_t *connection, int status, size_t body_bytes, connection_state_t next);

/* Answers the request being read, however little of it has come, and then closes. */
void exchange_refuse(connection_t *connection, refusal_t refusal);

/* Answers 503 without allocating, and then closes. */
void exchange_out_of_memory(connection_t *connection);

/* Queues the reply and ends the exchange; or a 500 or 503, if making the reply went wrong. */
void exchange_reply(exchange_t *exchange, exchange_reply_t reply);

/* Sends a comment on an event stream, to keep proxies from closing it. */
void stream_send_heartbeat(connection_t *connection);

/* True until the request is answered, which happens exactly once. For assertions. */
bool exchange_awaits_reply(const exchange_t *exchange);

#endif
