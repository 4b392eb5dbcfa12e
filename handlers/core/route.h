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
    ROUTE_RESERVE = 1 << 3,    /* may draw on LIMITER_RESERVE */

    /* A registrar's route is nobody else's unless it has one of these. For the first two, a section
     * in its path, as /admin/sections/{id} or as {section}, must be their own. */
    ROUTE_DEPARTMENT = 1 << 16,
    ROUTE_INSTRUCTOR = 1 << 17,
    ROUTE_HELPDESK = 1 << 18,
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

/* Whether the route lets in this role, which is not ROLE_NONE. */
static inline bool route_admits(const route_t *route, role_t role)
{
    static const unsigned flags[ROLE_END] = {[ROLE_DEPARTMENT] = ROUTE_DEPARTMENT,
                                             [ROLE_INSTRUCTOR] = ROUTE_INSTRUCTOR,
                                             [ROLE_HELPDESK] = ROUTE_HELPDESK};
    return role == route->role || (route->flags & flags[role]);
}

typedef struct routes {
    const route_t *api, *site; /* under /api/v1, and outside it; each ends with a NULL path */
    void (*otherwise)(request_t *request); /* answers a path that no route has */
} routes_t;

#endif
