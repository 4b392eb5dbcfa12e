/* Live seat counts. Each worker renders what changed once, and sends it to all of its streams.
 * Everything here is for the worker's thread. */
#ifndef HANDLERS_CORE_LIVE_H
#define HANDLERS_CORE_LIVE_H

#include "registry/journal/replica.h"
#include "server/server.h"

/* How a section's counts are written: as an object, or as an array. Each is a channel of streams.
 */
typedef enum {
    LIVE_FULL,
    LIVE_BRIEF
} live_form_t;

typedef struct {
    server_worker_t *server;
    replica_t *replica;
    uv_timer_t timer;    /* runs only while there are streams */
    int64_t sent_seq;    /* every stream has the changes up to here */
    int64_t catalog_seq; /* no section was added, edited or cancelled after this */
    int64_t term_seq;    /* nor the settings or the lottery changed after this */
} live_t;

/* Adds a timer to the worker's loop, which live_close closes. */
void live_init(live_t *live, server_worker_t *server, replica_t *replica, const term_t *term);
void live_close(live_t *live);

/* Takes note of an event, as a replica's `observe` hook passes it. */
void live_observe(live_t *live, const term_t *term, const event_t *event);

/* Answers the request with a stream that begins with the changes after `since`. */
void live_join(live_t *live, request_t *request, const term_t *term, int64_t since,
               live_form_t form);

#endif
