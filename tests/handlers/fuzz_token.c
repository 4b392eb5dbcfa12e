/* The input is tried as a token, and also used as the claims of one that is then damaged. */
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "handlers/auth/token.h"

#define NOW 1000

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const unsigned char key[ACCESS_KEY_SIZE] = {1};
static const unsigned char other_key[ACCESS_KEY_SIZE] = {2};

static void require(bool condition)
{
    if (!condition) {
        abort();
    }
}

/* Whatever is accepted must be exactly what signing its claims gives. */
static void try_text(const char *text)
{
    claims_t claims;
    char token[TOKEN_SIZE];
    if (token_verify(text, key, NOW, &claims) == 0) {
        token_sign(&claims, key, token);
        require(strcmp(token, text) == 0);
    }
}

static void try_claims(const uint8_t *data, size_t size)
{
    struct {
        int64_t expires_at, epoch;
        uint8_t role, position, byte;
    } head;
    if (size <= sizeof head || data[sizeof head] == 0) {
        return;
    }
    memcpy(&head, data, sizeof head);
    claims_t claims = {.role = head.role,
                       .expires_at = head.expires_at,
                       .epoch = head.epoch,
                       .stamp = head.byte % 2 ? ~head.epoch : 0};
    size -= sizeof head;
    memcpy(claims.subject, data + sizeof head, size < TEXT_ID_MAX ? size : TEXT_ID_MAX);

    char token[TOKEN_SIZE];
    claims_t read;
    token_sign(&claims, key, token);
    require(token_verify(token, other_key, NOW, &read) < 0);
    bool accepted = token_verify(token, key, NOW, &read) == 0;
    require(accepted == (claims.expires_at > NOW));
    require(!accepted ||
            (read.role == claims.role && read.epoch == claims.epoch && read.stamp == claims.stamp &&
             read.expires_at == claims.expires_at && strcmp(read.subject, claims.subject) == 0));

    char *target = &token[head.position % strlen(token)];
    if (*target != (char)head.byte) {
        *target = (char)head.byte;
        require(token_verify(token, key, NOW, &read) < 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    require(text && sodium_init() >= 0);
    try_text(text);
    free(text);
    try_claims(data, size);
    return 0;
}
