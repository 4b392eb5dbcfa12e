/* The school's OpenID Connect or CAS service, as all of a server's threads share it. */
#ifndef HANDLERS_SIGNON_PROVIDER_H
#define HANDLERS_SIGNON_PROVIDER_H

#include <pthread.h>

#include "handlers/remote/transfer.h"
#include "handlers/signon/attempt.h"
#include "handlers/signon/options.h"
#include "registry/rules/message.h"

#define PROVIDER_SPENT_SLOTS 65536

/* A document of the provider's, kept between sign-ins. */
typedef struct {
    char *text;
    int64_t fetched_at;
} kept_t;

typedef struct provider {
    const sign_on_options_t *options;
    const char *ca_file;
    char *callback_url;
    crew_t *crew;
    _Atomic uint64_t spent[PROVIDER_SPENT_SLOTS];

    pthread_mutex_t lock;
    kept_t discovery, keys;
} provider_t;

/* What the server asks the provider on behalf of one request. */
typedef struct {
    errand_t errand;
    void *data; /* the caller's */
    provider_t *provider;
    attempt_t attempt;
    const char *proof;  /* the code or ticket that the browser came back with */
    const char *issuer; /* that the browser says gave it; or NULL */

    /* Where to send the browser, or whom it belongs to, in the errand's pool. If that is NULL,
     * `failure` is for the person and the errand's `fault` for the operator. */
    const char *answer;
    message_id_t failure;
} inquiry_t;

/* A provider that borrows its arguments, or NULL. It asks nothing until someone signs in, so a
 * server starts while it is down. Call it before the process has other threads. */
provider_t *provider_create(const sign_on_options_t *options, const char *public_url,
                            const char *ca_file);

/* NULL is allowed. */
void provider_destroy(provider_t *provider);

/* Notes that a state has come back, and returns whether it had before. It remembers only the
 * recent ones of this server; the provider, which takes a code or ticket once, covers the rest. */
bool provider_spend(provider_t *provider, const char *state);

/* The rest are for an errand's `run`. */

/* Sets `failure` and the fault, and returns -1. */
int inquiry_fail(inquiry_t *inquiry, message_id_t failure, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Makes a request to the part of the provider that `what` names for the log. No answer, or one
 * that says that it is in trouble, fails the inquiry. */
MUST_CHECK int inquiry_fetch(inquiry_t *inquiry, const char *what, fetch_t *fetch);

/* The two steps of each protocol, in oidc.c and cas.c. The errand is an inquiry's. */
void oidc_locate(errand_t *errand);
void oidc_identify(errand_t *errand);
void cas_locate(errand_t *errand);
void cas_identify(errand_t *errand);

#endif
