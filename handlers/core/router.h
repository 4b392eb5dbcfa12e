/* Finds a request's route, checks who may use it, and runs its handler. On the worker's thread. */
#ifndef HANDLERS_CORE_ROUTER_H
#define HANDLERS_CORE_ROUTER_H

#include "server/request.h"

/* The server's hooks. */
void router_handle(request_t *request);
size_t router_body_limit(request_t *request, size_t usual);
void router_too_large(request_t *request);

#endif
