/* One client's connection. Everything here is for its worker's thread. */
#ifndef SERVER_CONNECTION_H
#define SERVER_CONNECTION_H

#include <sys/queue.h>

#include "server/input.h"
#include "server/listener.h"
#include "server/output.h"

typedef struct exchange exchange_t;

typedef enum {
    CONNECTION_HEAD,     /* Idle, or reading a request's head. */
    CONNECTION_BODY,     /* Reading its body. */
    CONNECTION_HANDLING, /* The application holds the request. */
    CONNECTION_STREAM,   /* Sending events. */
    CONNECTION_CLOSING,  /* The last reply has been queued. */
    CONNECTION_LINGERING /* It has been sent; waiting for the client to stop sending. */
} connection_state_t;

/* How far the lines of a head, or of trailers, have been checked. */
typedef struct {
    uint32_t offset; /* From input.pos. */
    uint32_t lines;
} scan_t;

/* What a connection has in flight. It lives in the pool, and goes when all has been answered. */
typedef struct {
    exchange_t *exchange; /* The request being read or handled, or NULL. */
    input_t input;
    output_t output;
    scan_t scan;

    bool pool_used;       /* The pool holds more than this and the input. */
    uint32_t new_replies; /* Queued, and not yet counted for latency. */
    size_t writing;       /* Bytes that libuv is waiting to write, or 0. */
    size_t unwritten;     /* How many of them were left at the last sweep. */
    size_t pinned;        /* What it counts against limits.unsent_bytes. */
    size_t backlog;       /* What a stream has queued since it was last up to date. */
    uint64_t read_ns;     /* When input last arrived. */
    uint64_t asked_ns;    /* When the requests now being answered did. */

    output_piece_t last_words; /* Carries the reply that needs no memory. */
} traffic_t;

/* Kept small: with its hibernating pool, this is all that an idle client or a stream costs. */
typedef struct connection {
    uv_tcp_t socket;
    server_worker_t *worker;
    mmpool_t *pool;
    traffic_t *traffic; /* At rest it is a constant of zeros: see connection_wake(). */
    uint64_t since_ms;  /* When the present wait began. */

    LIST_ENTRY(connection) in_worker;
    LIST_ENTRY(connection) in_channel;
    TAILQ_ENTRY(connection) in_crowd;
    STAILQ_ENTRY(connection) in_ready;
    address_t peer;
    int fd;

    uint8_t state;      /* A connection_state_t. */
    uint8_t wait;       /* The wait_t under which it is filed. */
    uint8_t channel;    /* Of a stream. */
    uint8_t sent_ahead; /* Bytes of the next reply that went out before it was made. */
    bool admitted;      /* It counts toward the cap; otherwise it is only being told so. */
    bool reading;       /* libuv is watching for input. */
    bool wide;          /* Keeps input.wide while it is at rest. */
    bool ended;         /* The client has sent all it will. */
    bool partial;       /* The head's clock is running. */
    bool must_linger;   /* The client may not know yet that the connection is closing. */
    bool scheduled;     /* It is in the worker's ready queue. */
    bool closed;        /* uv_close() has been called... */
    bool released;      /* ...and libuv has let go. */
    bool streaming;     /* It is in a channel. */
    bool shed;          /* It has been closed for a newcomer, who has its place. */
} connection_t;

_Static_assert(sizeof(connection_t) - sizeof(uv_tcp_t) <= 136, "each idle client pays for this");

extern const traffic_t connection_no_traffic;

static inline bool connection_is_at_rest(const connection_t *connection)
{
    return connection->traffic == &connection_no_traffic;
}

/* Gives a connection that is at rest a `traffic` that may be written to. Returns 0 or -1. */
MUST_CHECK int connection_wake(connection_t *connection);

/* A connection, with its pool, that owns the non-blocking socket `fd`; or NULL, and it does not. */
connection_t *connection_create(server_worker_t *worker, int fd, const address_t *peer);

/* Begins to serve a new connection. */
void connection_start(connection_t *connection);

/*
 * Writes, parses and dispatches until there is nothing to do but wait. Resets the pool, so it must
 * be called from the loop and never from under the application: see worker_schedule().
 */
void connection_advance(connection_t *connection);

/* Does the parsing and dispatching of connection_advance(), which must follow. Likewise from the
 * loop. */
void connection_prepare_reply(connection_t *connection);

/* Closes the socket at once. The memory goes later, so the caller may still look at it. */
void connection_close(connection_t *connection);

/* Closes a connection whose request is watched, if its client is found to have gone. */
void connection_probe(connection_t *connection);

/* Has the connection finish what the application holds, and take nothing new. May be repeated. */
void connection_stop(connection_t *connection);

/* Ends the connection, or sends its heartbeat, if it has waited too long. */
void connection_check_time(connection_t *connection);

#endif
