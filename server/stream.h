/*
 * Server-sent events. A stream belongs to one channel of one worker, and the server owns it: it
 * sends heartbeats, drops a reader that falls behind, and ends the stream at shutdown. All
 * functions are for the worker's thread, so each worker broadcasts to its own streams.
 */
#ifndef SERVER_STREAM_H
#define SERVER_STREAM_H

#include "server/request.h"

/* Channels are numbered from 0; what each carries is the application's choice. */
#define STREAM_CHANNELS 4

/*
 * Answers 200 as text/event-stream and joins `channel`. Whatever is in request->reply is sent
 * first. As after reply_send(), the request must not be touched again.
 */
void stream_open(request_t *request, unsigned channel);

/*
 * Sends whole events, rendered once by the caller, to every stream of the channel. The bytes are
 * not needed after the call, and are copied only for a reader whose socket is full.
 */
void stream_broadcast(server_worker_t *worker, unsigned channel, const char *events, size_t length);

/* How many streams the worker has on the channel, so that nothing is rendered for nobody. */
size_t stream_count(const server_worker_t *worker, unsigned channel);

#endif
