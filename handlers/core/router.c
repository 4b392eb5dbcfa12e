#include "handlers/core/router.h"

#include "handlers/core/call.h"
#include "registry/model/text.h"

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

/* How many times the route takes the parameter. */
static size_t times_accepted(const route_t *route, const char *name)
{
    for (const char *word = route->query; *word; word += strspn(word, ". ")) {
        size_t length = strcspn(word, ". ");
        if (strlen(name) == length && memcmp(word, name, length) == 0) {
            return word[length] == '.' ? SIZE_MAX : 1;
        }
        word += length;
    }
    return 0;
}

/* Why the parameter cannot be honoured, or NULL. An empty `dry_run` is as likely to mean yes. */
static const char *parameter_fault(const call_t *call, const request_field_t *field)
{
    bool is_dry_run = strcmp(field->name, "dry_run") == 0;
    if (call->route->role != ROLE_REGISTRAR && !is_dry_run) {
        return NULL;
    }
    size_t times = times_accepted(call->route, field->name);
    if (times == 0) {
        return "is not known to this route";
    }
    if (times == 1 && request_query_next(call->request, field->name, field)) {
        return "is given twice";
    }
    return is_dry_run && !*field->value ? "must be 1, true, 0 or false" : NULL;
}

/* A write must not go ahead without what was asked of it, least of all a misspelt `dry_run`. */
static int check_query(call_t *call)
{
    const route_t *route = call->route;
    if (route->method == METHOD_GET || route->role == ROLE_NONE) {
        return 0;
    }
    for (const request_field_t *field = call->request->query; field; field = field->next) {
        const char *fault = parameter_fault(call, field);
        if (fault) {
            const char *detail = mmpool_printf(
                call->request->pool, "The query parameter \"%s\" %s. The route takes: %s.",
                text_is_id(field->name) ? field->name : "?", fault,
                *route->query ? route->query : "none");
            return call_invalid(call, detail);
        }
    }
    return 0;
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
    } else if (check_query(call) == 0 && (!reads_need_barrier(call) || !call_refresh(call))) {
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

/* A sender who would have been turned away at any size is told that, and not to send less. */
void router_too_large(request_t *request)
{
    call_t call = {.request = request, .worker = request->context, .fresh = true};
    unsigned allowed;
    call.route = find_route(request, call.params, &allowed);
    call.term = replica_read(call.worker->replica);
    if (!call.route || call.route->role == ROLE_NONE || !call.term) {
        return;
    }
    reply_header_lines(request, NO_STORE);
    if (identity_is_cross_site(request)) {
        call_tell(&call, 403, MESSAGE(CROSS_SITE_CHANGE));
        return;
    }
    /* Either it has answered, or the server goes on to send 413. */
    int authorized = call_authorize(&call, call.route->role);
    (void)authorized;
}
