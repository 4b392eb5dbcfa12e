/* A load generator for what wrk cannot do: requests that need the reply before them. */
#ifndef BENCH_VISITS_CLIENT_H
#define BENCH_VISITS_CLIENT_H

#include <llhttp.h>
#include <stdbool.h>
#include <uv.h>

#define TOKEN_BYTES 512
#define REPLY_BYTES 1024

/* What all clients share. */
typedef struct {
    struct sockaddr_in address;
    const char *headers; /* Lines that end in CRLF. */
    char *script;        /* The visits that nobody has begun, or NULL. */
    uint32_t *latencies; /* In microseconds, with room for every request. */
    size_t replies;
    size_t accepted; /* Requests other than sign-ins that got 200... */
    size_t refused;  /* ...and 409. */
} crowd_t;

/* One connection, which makes one visit after another. */
typedef struct {
    uv_tcp_t socket;
    uv_connect_t connect;
    llhttp_t parser;
    crowd_t *crowd;
    char *visit;             /* The rest of the present visit, or NULL. */
    char token[TOKEN_BYTES]; /* Empty until the visit has signed in. */
    char reply[REPLY_BYTES]; /* The start of the body. */
    size_t reply_length;
    bool answered;
    uint64_t sent_ns;
} client_t;

/* Connects, and makes visits on the default loop until none is left. Any error ends the program. */
void client_start(client_t *client, crowd_t *crowd);

/* Prints the message and exits with 1. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
