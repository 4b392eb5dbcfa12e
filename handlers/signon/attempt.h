/* One browser's sign-in, between leaving for the provider and coming back. No server stores it:
 * the browser holds it in a signed cookie, so any server can finish it. On the worker's thread. */
#ifndef HANDLERS_SIGNON_ATTEMPT_H
#define HANDLERS_SIGNON_ATTEMPT_H

#include "base/result.h"
#include "registry/model/term.h"
#include "server/request.h"

#define ATTEMPT_SECONDS 1800

/* 256 bits in base64url. */
#define ATTEMPT_SECRET_SIZE 44

typedef struct {
    bool staff;
    const char *return_to; /* a path on this site, fit for a Location header */
    char state[ATTEMPT_SECRET_SIZE], nonce[ATTEMPT_SECRET_SIZE], verifier[ATTEMPT_SECRET_SIZE];
} attempt_t;

/* Reads `staff` and `return_to` from the query. Returns -1 without memory. */
MUST_CHECK int attempt_read_query(attempt_t *attempt, request_t *request);

/* Makes the secrets of an attempt whose query has been read. */
void attempt_begin(attempt_t *attempt, const term_t *term);

/* Adds the attempt's cookie to the reply. */
void attempt_remember(const attempt_t *attempt, request_t *request, const term_t *term);

/* Fills in the attempt that the query's `state` names, and deletes its cookie. Returns -1, with
 * `attempt` as it was, unless this browser began it and it has not expired. */
MUST_CHECK int attempt_resume(attempt_t *attempt, request_t *request, const term_t *term);

/* PKCE's S256 challenge for the verifier. Any thread. */
void attempt_challenge(const attempt_t *attempt, char challenge[ATTEMPT_SECRET_SIZE]);

#endif
