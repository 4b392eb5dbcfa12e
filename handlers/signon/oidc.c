/* OpenID Connect: discovery, and the authorization code flow with PKCE. */
#include <sodium.h>
#include <stdlib.h>

#include "handlers/remote/url.h"
#include "handlers/signon/id_token.h"
#include "handlers/signon/provider.h"
#include "registry/model/calendar.h"

#define SCOPES "profile email"

/* Also how long a key that the provider has withdrawn is still believed. */
#define KEPT_MS ((int64_t)5 * 60 * 1000)

#define REFUSE(inquiry, ...) inquiry_fail(inquiry, MESSAGE_SIGN_ON_REFUSED, __VA_ARGS__)

static json_t *parse(inquiry_t *inquiry, const char *text, size_t length)
{
    json_t *value;
    const char *error;
    return json_parse(inquiry->errand.pool, text, length, &value, &error) == PARSE_OK ? value
                                                                                      : NULL;
}

static json_t *fetch_object(inquiry_t *inquiry, const char *what, fetch_t *fetch)
{
    if (inquiry_fetch(inquiry, what, fetch) < 0) {
        return NULL;
    }
    json_t *object = parse(inquiry, fetch->body, fetch->length);
    if (fetch->status == 200 && json_is_object(object)) {
        return object;
    }
    /* Only the error's code is logged, since its description may repeat what was sent. */
    const char *error = json_text(object, "error");
    REFUSE(inquiry, "%s answered %ld with %.40s", what, fetch->status,
           error ? error : "nothing that can be used");
    return NULL;
}

/* The kept document, or NULL if there is none or it is old. */
static json_t *recall(inquiry_t *inquiry, const kept_t *kept)
{
    pthread_mutex_lock(&inquiry->provider->lock);
    bool is_fresh = kept->text && errand_clock() - kept->fetched_at < KEPT_MS;
    const char *text = is_fresh ? mmpool_strdup(inquiry->errand.pool, kept->text) : NULL;
    pthread_mutex_unlock(&inquiry->provider->lock);
    return text ? parse(inquiry, text, strlen(text)) : NULL;
}

/* Without memory nothing is kept, and the document is fetched again. */
static void keep(inquiry_t *inquiry, kept_t *kept, const char *text)
{
    pthread_mutex_lock(&inquiry->provider->lock);
    free(kept->text);
    *kept = (kept_t){strdup(text), errand_clock()};
    pthread_mutex_unlock(&inquiry->provider->lock);
}

static json_t *discover(inquiry_t *inquiry)
{
    provider_t *provider = inquiry->provider;
    json_t *discovery = recall(inquiry, &provider->discovery);
    if (discovery) {
        return discovery;
    }
    const char *issuer = provider->options->issuer;
    fetch_t fetch = {.url = mmpool_printf(inquiry->errand.pool,
                                          "%.*s/.well-known/openid-configuration",
                                          url_base_length(issuer), issuer)};
    discovery = fetch_object(inquiry, "the discovery document", &fetch);
    if (!discovery) {
        return NULL;
    }
    const char *named = json_text(discovery, "issuer");
    if (!named || strcmp(named, issuer) != 0) {
        REFUSE(inquiry, "the provider calls itself \"%.200s\", which must be --oidc-issuer exactly",
               named ? named : "");
        return NULL;
    }
    keep(inquiry, &provider->discovery, fetch.body);
    return discovery;
}

void oidc_locate(errand_t *errand)
{
    inquiry_t *inquiry = (inquiry_t *)errand;
    const sign_on_options_t *options = inquiry->provider->options;
    const json_t *discovery = discover(inquiry);
    if (!discovery) {
        return;
    }
    const char *endpoint = json_text(discovery, "authorization_endpoint");
    url_t parsed;
    if (!endpoint || url_parse(&parsed, endpoint, errand->pool) < 0 || !url_is_secure(&parsed)) {
        REFUSE(inquiry, "the provider's authorization_endpoint is not an https:// URL");
        return;
    }
    char challenge[ATTEMPT_SECRET_SIZE];
    attempt_challenge(&inquiry->attempt, challenge);
    mmpool_buf_t url;
    mmpool_buf_init(&url, errand->pool);
    mmpool_buf_puts(&url, endpoint);
    url_put_parameter(&url, "response_type", "code");
    url_put_parameter(&url, "client_id", options->client_id);
    url_put_parameter(&url, "redirect_uri", inquiry->provider->callback_url);
    url_put_parameter(&url, "scope", "openid ");
    url_put_escaped(&url, options->scopes ? options->scopes : SCOPES, "");
    url_put_parameter(&url, "state", inquiry->attempt.state);
    url_put_parameter(&url, "nonce", inquiry->attempt.nonce);
    url_put_parameter(&url, "code_challenge", challenge);
    url_put_parameter(&url, "code_challenge_method", "S256");
    inquiry->answer = mmpool_buf_string(&url);
}

static bool lists(const json_t *array, const char *text)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (json_is_text(json_array_get(array, i), text)) {
            return true;
        }
    }
    return false;
}

/* OAuth escapes the two halves before it joins them. */
static const char *basic_authorization(const sign_on_options_t *options, mmpool_t *pool)
{
    mmpool_buf_t pair;
    mmpool_buf_init(&pair, pool);
    url_put_escaped(&pair, options->client_id, "");
    mmpool_buf_putc(&pair, ':');
    url_put_escaped(&pair, options->client_secret, "");
    size_t size = sodium_base64_encoded_len(pair.length, sodium_base64_VARIANT_ORIGINAL);
    char *encoded = pair.failed ? NULL : mmpool_alloc(pool, size);
    if (!encoded) {
        return NULL;
    }
    sodium_bin2base64(encoded, size, (unsigned char *)pair.data, pair.length,
                      sodium_base64_VARIANT_ORIGINAL);
    return mmpool_printf(pool, "Basic %s", encoded);
}

static json_t *redeem_code(inquiry_t *inquiry, const json_t *discovery)
{
    const sign_on_options_t *options = inquiry->provider->options;
    fetch_t fetch = {.url = json_text(discovery, "token_endpoint")};
    mmpool_buf_t form;
    mmpool_buf_init(&form, inquiry->errand.pool);
    url_put_parameter(&form, "grant_type", "authorization_code");
    url_put_parameter(&form, "code", inquiry->proof);
    url_put_parameter(&form, "redirect_uri", inquiry->provider->callback_url);
    url_put_parameter(&form, "code_verifier", inquiry->attempt.verifier);

    const json_t *methods = json_object_get(discovery, "token_endpoint_auth_methods_supported");
    if (lists(methods, "client_secret_post") && !lists(methods, "client_secret_basic")) {
        url_put_parameter(&form, "client_id", options->client_id);
        url_put_parameter(&form, "client_secret", options->client_secret);
    } else {
        fetch.authorization = basic_authorization(options, inquiry->errand.pool);
        form.failed |= !fetch.authorization;
    }
    fetch.form = mmpool_buf_string(&form);
    return fetch.form ? fetch_object(inquiry, "the token endpoint", &fetch) : NULL;
}

/* A token that no kept key signed may bear a new one. It came from the provider and not from the
 * browser, so a stranger cannot make the server fetch the keys over and over. */
static json_t *open_token(inquiry_t *inquiry, const json_t *discovery, const char *token)
{
    mmpool_t *pool = inquiry->errand.pool;
    json_t *claims = id_token_open(token, recall(inquiry, &inquiry->provider->keys), pool);
    if (claims) {
        return claims;
    }
    fetch_t fetch = {.url = json_text(discovery, "jwks_uri")};
    const json_t *keys = fetch_object(inquiry, "the key set", &fetch);
    if (!keys) {
        return NULL;
    }
    keep(inquiry, &inquiry->provider->keys, fetch.body);
    claims = id_token_open(token, keys, pool);
    if (!claims) {
        REFUSE(inquiry, "the ID token has no signature by an RSA or EC key of the provider's");
    }
    return claims;
}

static json_t *verified_claims(inquiry_t *inquiry, const json_t *discovery, const json_t *tokens)
{
    const sign_on_options_t *options = inquiry->provider->options;
    const char *token = json_text(tokens, "id_token");
    if (!token) {
        REFUSE(inquiry, "the token endpoint gave no ID token");
        return NULL;
    }
    json_t *claims = open_token(inquiry, discovery, token);
    id_token_terms_t terms = {options->issuer, options->client_id, inquiry->attempt.nonce,
                              calendar_now() / 1000, ATTEMPT_SECONDS};
    const char *fault = claims ? id_token_fault(claims, &terms) : NULL;
    if (fault) {
        REFUSE(inquiry, "the ID token %s", fault);
        return NULL;
    }
    return claims;
}

static json_t *user_info(inquiry_t *inquiry, const char *url, const json_t *tokens,
                         const char *subject)
{
    const char *token = json_text(tokens, "access_token");
    fetch_t fetch = {
        .url = url,
        .authorization = mmpool_printf(inquiry->errand.pool, "Bearer %s", token ? token : ""),
    };
    json_t *info =
        fetch.authorization ? fetch_object(inquiry, "the UserInfo endpoint", &fetch) : NULL;
    if (info && !json_is_text(json_object_get(info, "sub"), subject)) {
        REFUSE(inquiry, "the UserInfo endpoint describes another subject");
        return NULL;
    }
    return info;
}

/* Some providers give the flag as text. */
static bool marks_unverified(const json_t *claims)
{
    const json_t *flag = json_object_get(claims, "email_verified");
    return flag && !json_is_null(flag) && !json_is_true(flag) && !json_is_text(flag, "true");
}

/* A directory's attribute may come as a list of one, and a student's number as a number. */
static const char *claim_text(const json_t *value, mmpool_t *pool)
{
    if (json_array_size(value) == 1) {
        value = json_array_get(value, 0);
    }
    if (json_is_integer(value)) {
        return mmpool_printf(pool, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    }
    return json_string_value(value);
}

static void read_name(inquiry_t *inquiry, const json_t *discovery, const json_t *tokens,
                      const json_t *claims)
{
    const sign_on_options_t *options = inquiry->provider->options;
    const char *claim = sign_on_claim(options);
    const char *name = claim_text(json_object_get(claims, claim), inquiry->errand.pool);
    const char *endpoint = json_text(discovery, "userinfo_endpoint");
    const json_t *info = NULL;
    /* In this flow a provider need put nothing but the subject in the token. */
    if (!name && endpoint) {
        info = user_info(inquiry, endpoint, tokens, json_text(claims, "sub"));
        if (!info) {
            return;
        }
        name = claim_text(json_object_get(info, claim), inquiry->errand.pool);
    }
    bool is_email = sign_on_matches_email(options) || strcmp(claim, "email") == 0;
    if (!name) {
        REFUSE(inquiry, "the provider gave no claim \"%s\"; see --sso-claim and --oidc-scopes",
               claim);
    } else if (is_email && (marks_unverified(claims) || marks_unverified(info))) {
        inquiry_fail(inquiry, MESSAGE_SIGN_ON_UNVERIFIED, "the provider marks an email unverified");
    } else {
        inquiry->answer = name;
    }
}

void oidc_identify(errand_t *errand)
{
    inquiry_t *inquiry = (inquiry_t *)errand;
    if (inquiry->issuer && strcmp(inquiry->issuer, inquiry->provider->options->issuer) != 0) {
        REFUSE(inquiry, "the browser came back from another issuer");
        return;
    }
    const json_t *discovery = discover(inquiry);
    const json_t *tokens = discovery ? redeem_code(inquiry, discovery) : NULL;
    const json_t *claims = tokens ? verified_claims(inquiry, discovery, tokens) : NULL;
    if (claims) {
        read_name(inquiry, discovery, tokens, claims);
    }
}
