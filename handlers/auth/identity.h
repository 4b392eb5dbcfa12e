/* Who sent a request. On the worker's thread, unless a function says otherwise. */
#ifndef HANDLERS_AUTH_IDENTITY_H
#define HANDLERS_AUTH_IDENTITY_H

#include "base/result.h"
#include "handlers/auth/directory.h"
#include "handlers/auth/token.h"
#include "server/request.h"

/* It points into no term, so it can be checked again on another thread's copy. */
typedef struct {
    role_t role;
    const char *subject;  /* in the request's pool */
    int64_t epoch, stamp; /* as in claims_t */
    bool by_staff_token;  /* and not by a session, so it outlasts a sign-out and a new key */
} identity_t;

typedef enum {
    IDENTITY_FOUND,
    IDENTITY_ABSENT,  /* no credential */
    IDENTITY_UNKNOWN, /* the term does not accept it, though a newer copy might */
    IDENTITY_NO_MEMORY,
} identity_status_t;

/* Looks at a bearer token, or else at what a browser sends for the `wanted` role. A bearer token
 * may turn out to be any role's, and a staff cookie any staff role's.
 * `identity` is filled only with IDENTITY_FOUND. */
MUST_CHECK identity_status_t identity_find(request_t *request, const term_t *term, role_t wanted,
                                           identity_t *identity);

/* The identity for a new session. Its subject points into the term. */
identity_t identity_of_student(const term_t *term, const student_t *student);
identity_t identity_of_staff(const term_t *term, const staff_t *member);

/* Whether the term still accepts it. On the thread that owns the term. */
bool identity_holds(const identity_t *identity, const term_t *term);

/* The student whom a sign-on service's name for a person means, by the server's settings. */
MUST_CHECK directory_status_t identity_find_named(const request_t *request, const term_t *term,
                                                  const char *name, const student_t **student);

/* Whether the browser reaches the site by HTTPS, so that cookies are to be Secure. */
bool identity_is_over_tls(const request_t *request);

/* The person's name from a trusted proxy's header, or NULL. */
const char *identity_from_proxy(request_t *request);

/* Whether the request has a bearer token, a cookie or a proxy's header, good or not. */
bool identity_is_offered(request_t *request);

/* Whether this is a write that another site made a browser send. */
bool identity_is_cross_site(const request_t *request);

/* Signs a token and adds it to the reply as the role's cookie. Returns when it expires. */
int64_t identity_issue(request_t *request, const term_t *term, const identity_t *identity,
                       char token[TOKEN_SIZE]);

/* Adds the cookie of the member of staff with this `sign_on`, which must be an id or email that the
 * school's sign-on has verified. Returns -1, and adds nothing, if there is no such member. */
MUST_CHECK int identity_sign_on_staff(request_t *request, const term_t *term, const char *claim);

/* Adds a header that deletes the role's cookie. */
void identity_clear_cookie(request_t *request, role_t role);

#endif
