/* The reasons for which the server itself turns a request down. Each one ends the connection. */
#ifndef SERVER_REFUSAL_H
#define SERVER_REFUSAL_H

#include "server/request.h"

/* Negative, so that a function can return 0 or more, or a refusal. */
typedef enum {
    REFUSE_NOTHING = 0,
    REFUSE_REQUEST_LINE = -1,
    REFUSE_LINE_END = -2,
    REFUSE_HEADER = -3,
    REFUSE_HOST = -4,
    REFUSE_FRAMING = -5,
    REFUSE_CHUNK = -6,
    REFUSE_TRAILER = -7,
    REFUSE_TARGET = -8,
    REFUSE_ESCAPE = -9,
    REFUSE_TRUNCATED = -10,
    REFUSE_TIMEOUT = -11,
    REFUSE_BODY_SIZE = -12,
    REFUSE_TARGET_SIZE = -13,
    REFUSE_EXPECTATION = -14,
    REFUSE_HEAD_SIZE = -15,
    REFUSE_HEADER_COUNT = -16,
    REFUSE_METHOD = -17,
    REFUSE_VERSION = -18,
    REFUSE_CONNECTIONS = -19,
    REFUSE_STOPPING = -20,
    REFUSE_MEMORY = -21
} refusal_t;

/* Answers with the refusal's problem document. Not for REFUSE_NOTHING. */
void refusal_send(request_t *request, refusal_t refusal);

#endif
