/* The cookie is SIGNATURE.EXPIRY.ROLE.PATH, and is named after the state, so that each tab has its
 * own. The nonce and the verifier are keyed hashes of the state, and so need no storing. */
#include "handlers/signon/attempt.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>

#include "handlers/auth/identity.h"
#include "handlers/remote/url.h"
#include "registry/model/calendar.h"
#include "server/reply.h"

#define ENCODING sodium_base64_VARIANT_URLSAFE_NO_PADDING
#define SECRET_BYTES 32
#define SECRET_LENGTH (ATTEMPT_SECRET_SIZE - 1)
#define RETURN_MAX 2000

/* What a URL may hold, less the few that a cookie may not. */
#define RETURN_BYTES "/?#&=%+:@!$'()*[]"

/* A browser reads "//host" and "/\host" as another site, and drops tabs and newlines before it
 * looks. Those and backslashes are escaped here, which leaves only the two slashes to refuse. */
int attempt_read_query(attempt_t *attempt, request_t *request)
{
    const char *staff = request_query(request, "staff");
    attempt->staff = staff && (strcmp(staff, "1") == 0 || strcmp(staff, "true") == 0);
    attempt->return_to = attempt->staff ? "/admin" : "/";

    const char *wanted = request_query(request, "return");
    if (!wanted || wanted[0] != '/' || wanted[1] == '/' || strncmp(wanted, "/sso", 4) == 0) {
        return 0;
    }
    mmpool_buf_t path;
    mmpool_buf_init(&path, request->pool);
    url_put_escaped(&path, wanted, RETURN_BYTES);
    const char *escaped = mmpool_buf_string(&path);
    if (escaped && path.length <= RETURN_MAX) {
        attempt->return_to = escaped;
    }
    return escaped ? 0 : -1;
}

/* libsodium fails these calls only for a size out of range, and the sizes here are constants. */
static void derive(const term_t *term, const char *purpose, const char *state, const char *more,
                   char secret[ATTEMPT_SECRET_SIZE])
{
    const char *parts[] = {purpose, state, more};
    unsigned char key[ACCESS_KEY_SIZE], hash[SECRET_BYTES];
    access_derive_key(term, "sign-on", key);
    crypto_generichash_state hashing;
    (void)crypto_generichash_init(&hashing, key, ACCESS_KEY_SIZE, sizeof hash);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        (void)crypto_generichash_update(&hashing, (const unsigned char *)parts[i],
                                        strlen(parts[i]) + 1);
    }
    (void)crypto_generichash_final(&hashing, hash, sizeof hash);
    sodium_bin2base64(secret, ATTEMPT_SECRET_SIZE, hash, sizeof hash, ENCODING);
}

static void derive_secrets(attempt_t *attempt, const term_t *term)
{
    derive(term, "nonce", attempt->state, "", attempt->nonce);
    derive(term, "verifier", attempt->state, "", attempt->verifier);
}

static const char *cookie_name(request_t *request, const char *state)
{
    return mmpool_printf(request->pool, "millennium_sso_%.8s", state);
}

/* A NULL value counts as having run out of memory. */
static void set_cookie(request_t *request, const char *state, const char *value, int seconds)
{
    const char *name = value ? cookie_name(request, state) : NULL;
    const char *secure = identity_is_over_tls(request) ? "; Secure" : "";
    reply_header(request, "Set-Cookie",
                 name ? mmpool_printf(request->pool,
                                      "%s=%s; Path=/sso; HttpOnly; SameSite=Lax; Max-Age=%d%s",
                                      name, value, seconds, secure)
                      : NULL);
}

void attempt_begin(attempt_t *attempt, const term_t *term)
{
    unsigned char random[SECRET_BYTES];
    randombytes_buf(random, sizeof random);
    sodium_bin2base64(attempt->state, sizeof attempt->state, random, sizeof random, ENCODING);
    derive_secrets(attempt, term);
}

void attempt_remember(const attempt_t *attempt, request_t *request, const term_t *term)
{
    const char *cookie = NULL;
    const char *facts =
        mmpool_printf(request->pool, ".%" PRId64 ".%d.%s", calendar_now() / 1000 + ATTEMPT_SECONDS,
                      attempt->staff, attempt->return_to);
    if (facts) {
        char signature[ATTEMPT_SECRET_SIZE];
        derive(term, "cookie", attempt->state, facts, signature);
        cookie = mmpool_printf(request->pool, "%s%s", signature, facts);
    }
    set_cookie(request, attempt->state, cookie, ATTEMPT_SECONDS);
}

int attempt_resume(attempt_t *attempt, request_t *request, const term_t *term)
{
    const char *state = request_query(request, "state");
    const char *name = state && strlen(state) == SECRET_LENGTH ? cookie_name(request, state) : NULL;
    const char *cookie = name ? request_cookie(request, name) : NULL;
    if (!cookie || strlen(cookie) <= SECRET_LENGTH) {
        return -1;
    }
    const char *facts = cookie + SECRET_LENGTH;
    char signature[ATTEMPT_SECRET_SIZE];
    derive(term, "cookie", state, facts, signature);
    if (sodium_memcmp(signature, cookie, SECRET_LENGTH) != 0) {
        return -1;
    }
    set_cookie(request, state, "", 0);
    char *rest;
    if (strtoll(facts + 1, &rest, 10) < calendar_now() / 1000) {
        return -1;
    }
    attempt->staff = rest[1] == '1';
    attempt->return_to = rest + strlen(".0.");
    memcpy(attempt->state, state, sizeof attempt->state);
    derive_secrets(attempt, term);
    return 0;
}

void attempt_challenge(const attempt_t *attempt, char challenge[ATTEMPT_SECRET_SIZE])
{
    unsigned char hash[crypto_hash_sha256_BYTES];
    (void)crypto_hash_sha256(hash, (const unsigned char *)attempt->verifier, SECRET_LENGTH);
    sodium_bin2base64(challenge, ATTEMPT_SECRET_SIZE, hash, sizeof hash, ENCODING);
}
