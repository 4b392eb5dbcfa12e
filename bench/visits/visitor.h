/* A load generator for what wrk cannot do: requests that need the replies before them. */
#ifndef BENCH_VISITS_VISITOR_H
#define BENCH_VISITS_VISITOR_H

#include "bench/visits/link.h"

/* What all visitors share. */
typedef struct {
    struct sockaddr_in server;
    script_t script;
    char *rows;          /* The values of the visits that nobody has begun, or NULL. */
    char seq[24];        /* The latest that a stream has begun with. */
    uint32_t *latencies; /* In microseconds, with room for every request. */
    size_t visits, replies;
    size_t accepted, refused; /* Changes. */
    size_t second_tries, second_accepted;
} crowd_t;

/* Makes one visit after another. */
typedef struct {
    reply_t reply; /* First, so that one pointer is both. */
    crowd_t *crowd;
    struct sockaddr_in address;
    link_t *links[MAX_LINKS];
    const char *blanks[BLANKS];
    size_t last_blank;
    const step_t *step;
    when_t outcome; /* Of the visit's first change; WHEN_ALWAYS before it. */
    uint64_t sent_ns;
} visitor_t;

/* Makes visits on the default loop until none is left. */
void visitor_start(visitor_t *visitor, crowd_t *crowd);

#endif
