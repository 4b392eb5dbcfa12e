/* The bytes waiting to go to a client: a queue of pieces that are sent with one system call. */
#ifndef SERVER_OUTPUT_H
#define SERVER_OUTPUT_H

#include "server/server.h"

#include "base/result.h"

/* As many pieces as one write carries. */
#define OUTPUT_PIECES 128

#define OUTPUT_FILE_PART ((size_t)128 << 10)

/* Bytes that several connections are waiting to send. Freed with the last reference. */
typedef struct {
    size_t references;
    char bytes[];
} output_shared_t;

typedef struct output_piece {
    struct output_piece *next;
    const char *bytes;
    size_t length;
    output_shared_t *shared; /* What `bytes` points into, if it is shared. */
} output_piece_t;

/* A file that is sent a part at a time, through one buffer. */
typedef struct {
    int fd;
    off_t offset;
    size_t left;
    char *buffer; /* OUTPUT_FILE_PART bytes, or `left` if that is less. */
    output_piece_t piece;
} output_file_t;

/* A zeroed output_t is empty. */
typedef struct {
    output_piece_t *first;
    output_piece_t *last;
    size_t bytes;
    output_file_t *file; /* Its rest follows the pieces, so nothing else may be added. */
} output_t;

/* Queues bytes without copying them. They and `piece` must last until they are sent or cleared. */
static inline void output_add(output_t *output, output_piece_t *piece, const char *bytes,
                              size_t length)
{
    *piece = (output_piece_t){.bytes = bytes, .length = length};
    *(output->first == NULL ? &output->first : &output->last->next) = piece;
    output->last = piece;
    output->bytes += length;
}

/*
 * Sends what the socket takes without waiting, and returns how much, or -1 on an error.
 * `closing` promises that the socket is closed or shut down as soon as the queue is empty.
 */
MUST_CHECK ssize_t output_send(output_t *output, int fd, bool closing);

/* Removes the first `length` bytes, which have been sent or never will be. */
void output_remove(output_t *output, size_t length);

/*
 * Queues the next part of output->file, once the last has been sent. With the final part it
 * forgets the file. Returns 0 or -1.
 */
MUST_CHECK int output_read_file(output_t *output);

/* A copy of the bytes with one reference, the caller's, or NULL. */
output_shared_t *output_share(const char *bytes, size_t length);

/* Gives up one reference. NULL is ignored. */
void output_unshare(output_shared_t *shared);

#endif
