/* The bytes that a client has sent, in a buffer taken from its connection's pool. */
#ifndef SERVER_INPUT_H
#define SERVER_INPUT_H

#include <string.h>

#include "base/result.h"
#include "server/server.h"

/* No buffer is larger, so neither is what one holds. */
#define INPUT_MAX SERVER_MAX_HEAD

/* A zeroed input_t has no buffer yet. */
typedef struct {
    char *floor; /* Below this are bytes that a request still points to. */
    char *pos;   /* The first byte not yet parsed. */
    char *end;   /* After the last byte read. */
    char *limit; /* After the buffer. */
    bool wide;   /* This client has been sending more at once than a small buffer holds. */
} input_t;

static inline size_t input_held(const input_t *input)
{
    return (size_t)(input->end - input->pos);
}

static inline size_t input_room(const input_t *input)
{
    return (size_t)(input->limit - input->end);
}

/* Whether the unparsed bytes begin a HEAD request, whose refusal must have no body. */
static inline bool input_is_head_request(const input_t *input)
{
    return input_held(input) >= 5 && memcmp(input->pos, "HEAD ", 5) == 0;
}

/* Starts a new buffer that holds a copy of `bytes`, at most INPUT_MAX. Returns 0 or -1. */
MUST_CHECK int input_start(input_t *input, mmpool_t *pool, const char *bytes, size_t length);

/* Makes room to read into, moving the unparsed bytes if it must. Returns 0 or -1. */
MUST_CHECK int input_make_room(input_t *input, mmpool_t *pool);

/* Notes that `length` bytes were read to `end`. */
void input_add(input_t *input, size_t length);

#endif
