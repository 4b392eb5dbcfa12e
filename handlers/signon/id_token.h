/* Checking an ID token, as section 3.1.3.7 of OpenID Connect Core asks. Any thread. */
#ifndef HANDLERS_SIGNON_ID_TOKEN_H
#define HANDLERS_SIGNON_ID_TOKEN_H

#include "registry/model/json.h"

typedef struct {
    const char *issuer, *client_id, *nonce;
    int64_t now;     /* in seconds */
    int64_t max_age; /* seconds since it was issued */
} id_token_terms_t;

/* The token's claims, in `pool`, if one of the public keys of the key set signed it; or NULL. */
json_t *id_token_open(const char *token, const json_t *key_set, mmpool_t *pool);

/* Why the claims cannot be accepted, as a static phrase; or NULL. */
const char *id_token_fault(const json_t *claims, const id_token_terms_t *terms);

/* An object's member if that is text, and otherwise NULL. The object may be NULL. */
const char *json_text(const json_t *object, const char *name);

/* Whether the value is exactly this text. It may be NULL. */
bool json_is_text(const json_t *value, const char *text);

#endif
