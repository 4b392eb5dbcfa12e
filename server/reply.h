/*
 * Answering a request, on its worker's thread. Add any headers, append the body to request->reply,
 * and finish with one of the reply_send or reply_problem functions; after that the request must
 * not be touched.
 *
 * Nothing here returns an error, because failure sticks to the request: if memory ran out for a
 * header or for request->reply the client gets 503 instead, and after a header that is not valid,
 * 500. The server adds Date, Content-Length and Connection, and leaves the body out for HEAD, 204
 * and 304.
 */
#ifndef SERVER_REPLY_H
#define SERVER_REPLY_H

#include "server/request.h"

#define REPLY_JSON "application/json"
#define REPLY_PROBLEM "application/problem+json"
#define REPLY_TEXT "text/plain; charset=utf-8"

/*
 * Adds a header, copying both strings. Control characters, CR and LF among them, are refused. A
 * NULL value counts as having run out of memory.
 */
void reply_header(request_t *request, const char *name, const char *value);

/*
 * Adds whole header lines, each ending in CRLF, without checking or copying them now: for string
 * constants only, never for text from outside.
 */
void reply_header_lines(request_t *request, const char *lines);

/* Answers with request->reply as the body. `content_type` is a constant, or NULL for no body. */
void reply_send(request_t *request, int status, const char *content_type);

/* Answers with bytes that are not copied: static ones, or ones in request->pool. */
void reply_send_static(request_t *request, int status, const char *content_type, const void *body,
                       size_t length);

/*
 * Answers with `length` bytes of a file, from `offset`, and closes `fd` when it is done with it.
 * The file is read on the loop a part at a time, so it should be a local one.
 */
void reply_send_file(request_t *request, int status, const char *content_type, int fd, off_t offset,
                     size_t length);

/*
 * Answers with an RFC 9457 problem document of type, title, status, code and detail. Headers
 * already added are kept, and anything in request->reply is dropped. `detail` may be any bytes.
 */
void reply_problem(request_t *request, int status, const char *code, const char *detail);

/*
 * Starts request->reply afresh with the same document, less its closing brace. Append further
 * members (`,"problems":[...]`) and the brace, then reply_send() it as REPLY_PROBLEM.
 */
void reply_problem_begin(request_t *request, int status, const char *code, const char *detail);

/* Answers 405, with an Allow header made from a mask of request_method_t. */
void reply_method_not_allowed(request_t *request, unsigned allowed);

/* Answers 503 with Retry-After and the code "out_of_memory", and closes. Needs no memory. */
void reply_out_of_memory(request_t *request);

/* The reason phrase, such as "Not Found"; never NULL. Any thread. */
const char *reply_reason(int status);

#endif
