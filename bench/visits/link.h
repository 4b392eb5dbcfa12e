/* A connection to the server: HTTP/1.1 in the clear, or HTTP/2 over TLS, as a browser chooses. */
#ifndef BENCH_VISITS_LINK_H
#define BENCH_VISITS_LINK_H

#include <uv.h>

#include "bench/visits/script.h"

#define REPLY_BYTES 4096
#define FIELD_BYTES 512

typedef struct reply {
    int status;
    char cookie[FIELD_BYTES]; /* These two keep their values until a reply has others. */
    char etag[FIELD_BYTES];
    char body[REPLY_BYTES]; /* The start of it. */
    size_t length;
    bool is_stream;
    void (*on_done)(struct reply *reply);
} reply_t;

typedef struct link link_t;

typedef struct {
    void (*open)(link_t *link);
    void (*send)(link_t *link, const request_t *request);
    void (*receive)(link_t *link, const char *bytes, size_t length);
    void (*close)(link_t *link);
} protocol_t;

extern const protocol_t http1, http2;

struct link {
    uv_tcp_t socket;
    uv_connect_t connect;
    const protocol_t *protocol;
    void *state;    /* The protocol's. */
    reply_t *reply; /* The one that is awaited, or NULL. */
    bool answered;  /* It has come, and on_done is yet to be called. */
    char *early;    /* What was written before the socket had connected. */
    size_t early_length;
    bool connected;
};

/* Bytes that all links have sent and received. */
extern uint64_t link_bytes;

/* Connects from one loopback address to another, on the default loop. */
link_t *link_open(const protocol_t *protocol, const struct sockaddr_in *from,
                  const struct sockaddr_in *to);

/* Sends a request, and later calls reply->on_done. One at a time, apart from streams under way. */
void link_send(link_t *link, const request_t *request, reply_t *reply);

/* Hangs up and frees the link. NULL is ignored. */
void link_close(link_t *link);

/* For the protocols: write to the socket, and report the parts of the awaited reply. */
void link_write(link_t *link, const char *bytes, size_t length);
void link_take_header(link_t *link, const char *name, size_t name_length, const char *value,
                      size_t length);
void link_take_body(link_t *link, const char *bytes, size_t length);

#endif
