/* The decider is a server's one writer: a thread that takes every queued command, decides each in
 * order, commits once, and publishes the batch to the replicas. It also does the timed work, and
 * publishes what other processes commit. The whole protocol is at the top of threads.h.
 *
 *     decider_create, replica_create for each loop, decider_start
 *     on each loop: replica_attach ... replica_detach
 *     decider_destroy, once the loops have ended */
#ifndef REGISTRY_JOURNAL_DECIDER_H
#define REGISTRY_JOURNAL_DECIDER_H

#include "base/result.h"
#include "registry/journal/store.h"

#define DECIDER_QUEUE_LIMIT 16384
#define DECIDER_DRY_RUN_LIMIT 256
#define DECIDER_BUCKETS 12

typedef struct decider decider_t;

/* Upper bounds of the histograms' buckets: commands in a batch, and microseconds in a commit. */
extern const uint64_t decider_batch_bounds[DECIDER_BUCKETS];
extern const uint64_t decider_commit_bounds[DECIDER_BUCKETS];

/* Buckets are not cumulative. A value past the last bound is only in `count` and `sum`. */
typedef struct {
    uint64_t count, sum;
    uint64_t buckets[DECIDER_BUCKETS];
} decider_histogram_t;

typedef struct {
    decider_histogram_t batch_size;  /* its count is of batches committed, its sum of commands */
    decider_histogram_t commit_time; /* to append and sync */
    uint64_t events;                 /* committed by this server */
    uint64_t failures;               /* batches that the database did not take */
    uint64_t rejections;             /* commands that found the queue full */
    uint64_t queue_depth;
    int64_t seq; /* of the last event published */
} decider_stats_t;

/* Opens the database and replays its journal, or returns NULL. Starts no thread. */
decider_t *decider_create(const char *location, store_error_t *error);

/* Starts deciding. Its threads block every signal. `log`, if not NULL, is called on them with one
 * line when the database starts failing and one when it recovers. Returns 0 or -1. */
MUST_CHECK int decider_start(decider_t *decider, void (*log)(const char *line),
                             store_error_t *error);

/* Ends the threads, renews the recap, closes the database, and frees the decider and its replicas.
 * A loop that wants its commands answered keeps running until replica_outstanding is 0. NULL is
 * allowed. */
void decider_destroy(decider_t *decider);

/* The functions below are safe on any thread, and only the last one blocks. */

/* Whether other servers may be answering for this term, as on PostgreSQL. */
bool decider_is_shared(const decider_t *decider);

/* Whether the database is answering, and no commit has failed in the last few seconds. */
bool decider_is_ready(decider_t *decider);

/* Copies the statistics. */
void decider_stats(decider_t *decider, decider_stats_t *stats);

/* store_scan on a connection of its own, for a worker thread such as uv_queue_work's. */
MUST_CHECK int decider_scan(const decider_t *decider, const store_query_t *query,
                            event_visitor_t visit, void *context, store_error_t *error);

#endif
