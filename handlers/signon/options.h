/* How people sign in with their school's accounts. Pure. */
#ifndef HANDLERS_SIGNON_OPTIONS_H
#define HANDLERS_SIGNON_OPTIONS_H

#include <mmpool/mmpool.h>
#include <stdbool.h>

/* All zero is no sign-on. The strings are borrowed; each may be NULL. */
typedef struct {
    const char *issuer, *client_id, *client_secret, *scopes; /* OpenID Connect */
    const char *cas_url;
    const char *header; /* in which a trusted proxy names the person */

    const char *claim;  /* the claim or attribute that names the person */
    const char *match;  /* "id" or "email": what that name is */
    const char *domain; /* to strip from the name, which is then an id */
    bool no_codes;
} sign_on_options_t;

/* What is wrong with the options, as a static line that holds none of their values; or NULL.
 * `public_url` is the site's address, or NULL. The pool is for scratch. */
const char *sign_on_options_fault(const sign_on_options_t *options, const char *public_url,
                                  mmpool_t *pool);

/* Whether any way of signing on is set up. */
bool sign_on_is_offered(const sign_on_options_t *options);

/* The claim, or its default. */
const char *sign_on_claim(const sign_on_options_t *options);

/* Whether the name is compared with students' emails, and not their ids. */
bool sign_on_matches_email(const sign_on_options_t *options);

#endif
