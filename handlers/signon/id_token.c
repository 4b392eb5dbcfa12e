#include "handlers/signon/id_token.h"

#include <cjose/cjose.h>

/* For the two machines' clocks. */
#define LEEWAY_SECONDS 60

const char *json_text(const json_t *object, const char *name)
{
    return json_string_value(json_object_get(object, name));
}

bool json_is_text(const json_t *value, const char *text)
{
    return json_is_string(value) && strcmp(json_string_value(value), text) == 0;
}

/* The type of key for a signature with a public one; NULL for "none", a shared secret or any other
 * algorithm, so that a token cannot choose how weakly it is checked. */
static const char *key_type(const char *algorithm)
{
    static const char *const known[] = {"RS256", "RS384", "RS512", "PS256", "PS384",
                                        "PS512", "ES256", "ES384", "ES512"};
    for (size_t i = 0; algorithm && i < sizeof known / sizeof *known; i++) {
        if (strcmp(algorithm, known[i]) == 0) {
            return algorithm[0] == 'E' ? "EC" : "RSA";
        }
    }
    return NULL;
}

static bool is_absent_or(const json_t *object, const char *name, const char *text)
{
    const json_t *value = json_object_get(object, name);
    return !value || json_is_text(value, text);
}

static bool key_fits(const json_t *key, const json_t *header)
{
    const char *algorithm = json_text(header, "alg");
    const char *type = key_type(algorithm);
    const char *id = json_text(header, "kid");
    return type && !json_object_get(header, "crit") &&
           json_is_text(json_object_get(key, "kty"), type) && is_absent_or(key, "use", "sig") &&
           is_absent_or(key, "alg", algorithm) && (!id || is_absent_or(key, "kid", id));
}

static json_t *open_with(const char *token, json_t *key, mmpool_t *pool)
{
    cjose_jws_t *signed_text = cjose_jws_import(token, strlen(token), NULL);
    if (!signed_text) {
        return NULL;
    }
    bool fits = key_fits(key, cjose_jws_get_protected(signed_text));
    cjose_jwk_t *public_key = fits ? cjose_jwk_import_json(key, NULL) : NULL;
    json_t *claims = NULL;
    uint8_t *payload;
    size_t length;
    const char *error;
    if (public_key && cjose_jws_verify(signed_text, public_key, NULL) &&
        cjose_jws_get_plaintext(signed_text, &payload, &length, NULL) &&
        json_parse(pool, (const char *)payload, length, &claims, &error) != PARSE_OK) {
        claims = NULL;
    }
    if (public_key) {
        cjose_jwk_release(public_key);
    }
    cjose_jws_release(signed_text);
    return claims;
}

json_t *id_token_open(const char *token, const json_t *key_set, mmpool_t *pool)
{
    const json_t *keys = json_object_get(key_set, "keys");
    json_t *claims = NULL;
    for (size_t i = 0; !claims && i < json_array_size(keys); i++) {
        claims = open_with(token, json_array_get(keys, i), pool);
    }
    return claims;
}

/* No other audience is trusted, so a list may hold only this client. */
static bool is_only_for(const json_t *audience, const char *client_id)
{
    for (size_t i = 0; i < json_array_size(audience); i++) {
        if (!json_is_text(json_array_get(audience, i), client_id)) {
            return false;
        }
    }
    return json_array_size(audience) > 0 || json_is_text(audience, client_id);
}

/* A time that is missing, or is not a number, reads as 0. */
static const char *time_fault(const json_t *claims, const id_token_terms_t *terms)
{
    double earliest = (double)(terms->now - LEEWAY_SECONDS);
    double latest = (double)(terms->now + LEEWAY_SECONDS);
    double issued = json_number_value(json_object_get(claims, "iat"));
    if (json_number_value(json_object_get(claims, "exp")) <= earliest) {
        return "has expired; check this machine's clock";
    }
    if (issued > latest || json_number_value(json_object_get(claims, "nbf")) > latest) {
        return "is not valid yet; check this machine's clock";
    }
    return issued < earliest - (double)terms->max_age ? "was not issued lately" : NULL;
}

const char *id_token_fault(const json_t *claims, const id_token_terms_t *terms)
{
    const char *subject = json_text(claims, "sub");
    if (!json_is_text(json_object_get(claims, "iss"), terms->issuer)) {
        return "is from another issuer";
    }
    if (!is_only_for(json_object_get(claims, "aud"), terms->client_id) ||
        !is_absent_or(claims, "azp", terms->client_id)) {
        return "is for another audience";
    }
    if (!json_is_text(json_object_get(claims, "nonce"), terms->nonce)) {
        return "has another sign-in's nonce";
    }
    return subject && *subject ? time_fault(claims, terms) : "has no subject";
}
