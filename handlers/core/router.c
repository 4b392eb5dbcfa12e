#include "handlers/core/router.h"

#include "handlers/core/call.h"

#define UPLOAD_LIMIT ((size_t)128 << 20)

static bool path_matches(const char *pattern, const char *const *segments, size_t count,
                         const char **params)
{
    for (size_t i = 0; i < count; i++) {
        const char *segment = segments[i];
        if (*pattern++ != '/') {
            return false;
        }
        if (*pattern == '{' && *segment) {
            *params++ = segment;
            pattern = strchr(pattern, '}') + 1;
            continue;
        }
        while (*segment && *segment != '/' && *segment == *pattern) {
            segment++;
            pattern++;
        }
        if (*segment) {
            return false;
        }
    }
    return !*pattern;
}

static const routes_t *routes_of(const request_t *request)
{
    return ((const worker_t *)request->context)->app->routes;
}

/* Returns the route, or NULL with the methods that the path does take in `*allowed`. */
static const route_t *find_route(const request_t *request, const char **params, unsigned *allowed)
{
    const char *const *segments = request->segments;
    size_t count = request->segment_count;
    const routes_t *routes = routes_of(request);
    const route_t *route = routes->site;
    if (count > 2 && strcmp(segments[0], "api") == 0 && strcmp(segments[1], "v1") == 0) {
        route = routes->api;
        segments += 2;
        count -= 2;
    }
    *allowed = 0;
    for (; route->path; route++) {
        if (path_matches(route->path, segments, count, params)) {
            if (route->method == request->method) {
                return route;
            }
            *allowed |= route->method;
        }
    }
    return NULL;
}

/* Writes need no barrier, since the decider catches up before it judges them. */
static bool reads_need_barrier(const call_t *call)
{
    if (call->request->method != METHOD_GET || call->route->flags & ROUTE_NO_BARRIER) {
        return false;
    }
    return (call->route->role == ROLE_REGISTRAR || call->worker->app->shared) &&
           identity_is_offered(call->request);
}

void router_handle(request_t *request)
{
    call_t *call = MMPOOL_NEW(request->pool, call_t);
    if (!call) {
        reply_out_of_memory(request);
        return;
    }
    call->request = request;
    call->worker = request->context;

    unsigned allowed;
    call->route = find_route(request, call->params, &allowed);
    if (!call->route) {
        if (allowed) {
            reply_method_not_allowed(request, allowed);
        } else {
            routes_of(request)->otherwise(request);
        }
        return;
    }
    if (call->route->role != ROLE_NONE || call->route->flags & ROUTE_PRIVATE) {
        reply_header_lines(request, NO_STORE);
    }
    if (identity_is_cross_site(request)) {
        call_tell(call, 403, MESSAGE(CROSS_SITE_CHANGE));
    } else if (!reads_need_barrier(call) || !call_refresh(call)) {
        call_run(call, replica_read(call->worker->replica));
    }
}

size_t router_body_limit(request_t *request, size_t usual)
{
    const char *params[CALL_MAX_PARAMS];
    unsigned allowed;
    const route_t *route = find_route(request, params, &allowed);
    if (!route || !(route->flags & ROUTE_UPLOAD) || identity_is_cross_site(request)) {
        return usual;
    }
    const worker_t *worker = request->context;
    const term_t *term = replica_read(worker->replica);
    identity_t identity;
    bool trusted = term && identity_find(request, term, route->role, &identity) == IDENTITY_FOUND &&
                   identity.role == route->role;
    return trusted ? UPLOAD_LIMIT : usual;
}
