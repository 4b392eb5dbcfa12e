/* Content codings. On the worker's thread. */
#ifndef HANDLERS_CORE_COMPRESS_H
#define HANDLERS_CORE_COMPRESS_H

#include "handlers/core/call.h"

#define VARY_ENCODING "Vary: Accept-Encoding\r\n"

/* How much the client wants a coding such as "gzip", in thousandths; 0 if it does not take it. */
unsigned compress_weight(const request_t *request, const char *coding);

/* Answers 200 with `request->reply` as JSON, in gzip if it is long and the client takes that.
 *
 * Never use it for a reply that can hold a token or a code. The size of a compressed reply tells
 * an eavesdropper how much of a guess, echoed in it, is right. */
void compress_send(call_t *call);

#endif
