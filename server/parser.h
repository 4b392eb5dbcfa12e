/*
 * From bytes to a request, in the order of these functions. Those that return a number return a
 * refusal_t, which is negative, for a request that must be turned down.
 *
 * llhttp is only ever given whole heads and whole lines, after they have been measured and their
 * line ends checked. So no verdict depends on how the bytes were split, nor on how lenient one
 * version of llhttp is.
 */
#ifndef SERVER_PARSER_H
#define SERVER_PARSER_H

#include "base/result.h"
#include "server/exchange.h"

/* A body must arrive at this much in each limits.body_ms. */
#define BODY_PACE_BYTES 65536

/*
 * Skips empty lines and looks for the end of a head at input->pos, going on from where the last
 * call stopped. Returns its length, or 0 while it is incomplete. Tabs that end a header become
 * spaces.
 */
MUST_CHECK ssize_t scan_head(scan_t *scan, input_t *input, const server_limits_t *limits);

/* The same for the trailers of a chunked body. */
MUST_CHECK ssize_t scan_trailers(scan_t *scan, const input_t *input, const server_limits_t *limits);

/* The same for the line that gives a chunk's size. */
MUST_CHECK ssize_t scan_chunk_size(const input_t *input);

/* Runs llhttp over a scanned head of `header_count` headers. Leaves the bytes as they were. */
MUST_CHECK int parser_read_head(exchange_t *exchange, char *head, size_t length,
                                size_t header_count);

/* Runs llhttp over part of a body. */
MUST_CHECK int parser_read_body(exchange_t *exchange, const char *bytes, size_t length);

/* Turns the parsed head into strings, in place, and applies HTTP's rules for its fields. */
MUST_CHECK int head_interpret(exchange_t *exchange);

/* Fills in the request's path, segments and query, and its host if the target names one. */
MUST_CHECK int target_parse(exchange_t *exchange);

/* Prepares for a body of at most `limit` bytes. */
MUST_CHECK int body_begin(exchange_t *exchange, size_t limit);

/* Takes as much of the body as the connection's input holds. */
MUST_CHECK int body_read(exchange_t *exchange);

#endif
