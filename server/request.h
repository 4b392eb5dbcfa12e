/*
 * A request as the application sees it. The request and everything it points to live in the
 * connection's pool until the request is answered. All functions are for the worker's thread.
 */
#ifndef SERVER_REQUEST_H
#define SERVER_REQUEST_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

#include <mmpool/buf.h>
#include <mmpool/mmpool.h>

typedef struct server server_t;
typedef struct server_worker server_worker_t;

/* One bit each, so that a set of methods is a mask. */
typedef enum {
    METHOD_GET = 1 << 0, /* HEAD too: see request_t.is_head. */
    METHOD_POST = 1 << 1,
    METHOD_PUT = 1 << 2,
    METHOD_PATCH = 1 << 3,
    METHOD_DELETE = 1 << 4,
    METHOD_OPTIONS = 1 << 5, /* The server itself answers "OPTIONS *". */
    METHOD_OTHER = 1 << 6
} request_method_t;

/* A header or a query parameter. Both strings end in NUL and hold no other. */
typedef struct request_field {
    struct request_field *next; /* In the order sent. */
    const char *name;
    const char *value;
    size_t name_length;
    size_t value_length;
} request_field_t;

typedef struct {
    mmpool_t *pool;          /* The connection's. Allocate from it freely; never reset it. */
    server_worker_t *worker; /* Whose thread this is. */
    void *context;           /* What the application's start hook stored for this worker. */
    void *data;              /* The application's own; NULL at first. */

    request_method_t method;
    bool is_head;         /* Answer as for GET; the server leaves the body out. */
    const char *host;     /* From an absolute target, or else Host; "" if HTTP/1.0 gave none. */
    const char *path;     /* As sent, without the query. Begins with "/". */
    const char *log_path; /* For the access log. Replace it if `path` holds a secret. */

    /*
     * The path, split at "/" and then percent-decoded: "/a/b%2Fc" is {"a", "b/c"}, "/a/" is
     * {"a", ""}, and "/" has none. Like query values they may be any bytes but NUL, valid UTF-8 or
     * not, and "." and ".." mean nothing special.
     */
    const char **segments;
    size_t segment_count;

    request_field_t *query;   /* Decoded, with "+" as a space; "?a" gives a the value "". */
    request_field_t *headers; /* Values without surrounding white space. Never trailers. */

    const char *body; /* Followed by a NUL; "" when there is none. */
    size_t body_length;

    mmpool_buf_t reply; /* Append the reply's body here, then call reply_send(). */
} request_t;

/* The value of the first header of this name, in any case, or NULL. */
const char *request_header(const request_t *request, const char *name);

/* The next header of this name after `previous` (NULL for the first), or NULL. */
const request_field_t *request_header_next(const request_t *request, const char *name,
                                           const request_field_t *previous);

/* The value of the first query parameter of exactly this name, or NULL. */
const char *request_query(const request_t *request, const char *name);

/* The next query parameter of this name after `previous` (NULL for the first), or NULL. */
const request_field_t *request_query_next(const request_t *request, const char *name,
                                          const request_field_t *previous);

/*
 * A copy, in the pool, of the first cookie of this name, or NULL. If memory runs out the result is
 * NULL too, and whatever reply follows becomes a 503.
 */
const char *request_cookie(request_t *request, const char *name);

/* Whether If-None-Match lists `etag`, which includes its quotes. */
bool request_has_etag(const request_t *request, const char *etag);

/* The client's address: AF_INET, also for an IPv4 client of an IPv6 listener, or AF_INET6. */
const struct sockaddr *request_peer(request_t *request);

/*
 * Lets the handler return without a reply. The application must answer later, on the worker's
 * thread, even if the client hangs up or the server is stopping; until then the request and its
 * pool stay valid, and later requests on the connection wait. Meanwhile another thread may read
 * and write memory already taken from the pool, but must not allocate from it. Deferring a
 * deferred request changes nothing, and a handler may still answer after deferring.
 *
 * Answering never runs another handler before it returns: the connection resumes when control is
 * back in the loop.
 */
void request_defer(request_t *request);

/*
 * For long work that changes nothing. Returns a flag, which any thread may read until the request
 * is answered, and which is set once the client has gone or the server is stopping. The request
 * must still be answered.
 */
const atomic_bool *request_watch(request_t *request);

#endif
