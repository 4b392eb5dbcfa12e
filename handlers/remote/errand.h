/* An errand is work that waits for another machine, done away from the loops.
 *
 * Each service has a crew of its own and none uses libuv's pool, so a service that stops answering
 * holds up only those who need it. */
#ifndef HANDLERS_REMOTE_ERRAND_H
#define HANDLERS_REMOTE_ERRAND_H

#include <curl/curl.h>
#include <mmpool/mmpool.h>
#include <sys/queue.h>
#include <uv.h>

#include "base/result.h"

#define ERRAND_FAULT_SIZE 400

typedef struct crew crew_t;
typedef struct errand errand_t;

/* The caller owns this, usually as the first member of a struct with the arguments and results. */
struct errand {
    void (*run)(errand_t *errand);  /* on one of the crew's threads */
    void (*done)(errand_t *errand); /* then on the loop; it may free or restart the errand */

    mmpool_t *pool;                /* for `run`; lasts until `done` returns */
    CURL *curl;                    /* for `run`: the thread's, which keeps its connections */
    int64_t deadline;              /* by errand_clock */
    char fault[ERRAND_FAULT_SIZE]; /* why `run` failed, for the operator; never a secret */

    /* Private. */
    crew_t *crew;
    uv_async_t finished;
    STAILQ_ENTRY(errand) link;
};

/* A crew that starts up to this many threads as it needs them, or NULL. Create it before the
 * process has other threads. */
crew_t *crew_create(unsigned most_threads);

/* Ends the threads, once every errand is done. NULL is allowed. */
void crew_destroy(crew_t *crew);

/* Queues an errand that has `run` and `done`, on the loop's thread. Its time runs from now, so a
 * long queue makes nobody wait longer. Returns -1, and calls neither, without memory or a thread.
 */
MUST_CHECK int errand_start(errand_t *errand, crew_t *crew, uv_loop_t *loop, int64_t limit_ms);

/* Does `run` on the calling thread, for a program with no loop. Returns as errand_start does. */
MUST_CHECK int errand_run_here(errand_t *errand, int64_t limit_ms);

/* Sets `fault`, and returns -1. */
int errand_fail(errand_t *errand, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Milliseconds that never go back. Any thread. */
int64_t errand_clock(void);

#endif
