/* Signed, expiring tokens, so that signing in stores nothing. Pure. */
#ifndef HANDLERS_AUTH_TOKEN_H
#define HANDLERS_AUTH_TOKEN_H

#include "base/result.h"
#include "registry/model/access.h"
#include "registry/model/text.h"

#define TOKEN_SIZE 232

typedef struct {
    role_t role;
    int64_t expires_at;
    int64_t epoch;                 /* the holder's */
    int64_t stamp;                 /* from access_stamp; 0 in a token of release 1 */
    char subject[TEXT_ID_MAX + 1]; /* a student's id, or the name of a member of staff */
} claims_t;

/* Writes a token of URL-safe characters. */
void token_sign(const claims_t *claims, const unsigned char key[ACCESS_KEY_SIZE],
                char token[TOKEN_SIZE]);

/* Fills `claims` and returns 0 if the key signed exactly this text and it has not expired. */
MUST_CHECK int token_verify(const char *token, const unsigned char key[ACCESS_KEY_SIZE],
                            int64_t now, claims_t *claims);

#endif
