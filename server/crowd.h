/* Chooses the connections that give way to others. It closes none. For the worker's thread. */
#ifndef SERVER_CROWD_H
#define SERVER_CROWD_H

#include "server/connection.h"
#include "server/counters.h"

/* What a connection is waiting for its client to do. */
typedef enum {
    WAIT_NONE,
    WAIT_IDLE,      /* To begin a request, or to hang up. */
    WAIT_STREAM,    /* Nothing: it is an event stream that is up to date. */
    WAIT_RECEIVING, /* To finish a request. */
    WAIT_SENDING,   /* To take a reply. */
    WAIT_KINDS
} wait_t;

typedef struct {
    TAILQ_HEAD(, connection) queues[WAIT_KINDS];
    counter_t counts[WAIT_KINDS];
} crowd_t;

/* Prepares a zeroed crowd. */
void crowd_init(crowd_t *crowd);

/* Files the connection by what it now waits for. Call it whenever that may have changed. */
void crowd_note(connection_t *connection);

/* Restarts the connection's wait if its client has taken more of a reply, and says whether so. */
bool crowd_note_progress(connection_t *connection);

/* The connection to close for a newcomer's sake, or NULL if all are at work. */
connection_t *crowd_least_needed(server_worker_t *worker);

/* A reader to drop while the worker is over its share of limits.unsent_bytes, or NULL. */
connection_t *crowd_over_budget(server_worker_t *worker, const connection_t *spared);

/* How many of the worker's connections wait for their clients. Any thread. */
size_t crowd_spare(const server_worker_t *worker);

/* Logs what has been shed, refused and dropped, if that is news and no line went out lately. */
void crowd_log(server_worker_t *worker);

#endif
