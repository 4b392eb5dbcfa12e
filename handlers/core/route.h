/* How a route is declared. The declarations are in handlers/routes.c. */
#ifndef HANDLERS_CORE_ROUTE_H
#define HANDLERS_CORE_ROUTE_H

#include "handlers/auth/token.h"
#include "server/request.h"

typedef struct call call_t;

typedef enum {
    ROUTE_PRIVATE = 1 << 0,    /* never cached, though it needs no role */
    ROUTE_NO_BARRIER = 1 << 1, /* never waits for the database */
    ROUTE_UPLOAD = 1 << 2,     /* takes a large body from the route's role */
} route_flag_t;

typedef struct {
    request_method_t method;
    role_t role;
    const char *path;
    void (*handle)(call_t *call);
    unsigned flags;

    /* The query's parameters, with a space between; "name..." may repeat. A registrar's write with
     * any other is refused, and so is a student's with a `dry_run` that is not here. */
    const char *query;
} route_t;

typedef struct routes {
    const route_t *api, *site; /* under /api/v1, and outside it; each ends with a NULL path */
    void (*otherwise)(request_t *request); /* answers a path that no route has */
} routes_t;

#endif
