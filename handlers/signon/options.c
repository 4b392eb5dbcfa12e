#include "handlers/signon/options.h"

#include "handlers/remote/url.h"
#include "registry/model/text.h"

#define HEADER_NAME_BYTES "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"

bool sign_on_is_offered(const sign_on_options_t *options)
{
    return options->issuer || options->cas_url || options->header;
}

const char *sign_on_claim(const sign_on_options_t *options)
{
    if (options->claim) {
        return options->claim;
    }
    return options->issuer ? "email" : "user";
}

bool sign_on_matches_email(const sign_on_options_t *options)
{
    if (options->match) {
        return strcmp(options->match, "email") == 0;
    }
    const char *claim = sign_on_claim(options);
    return !options->domain && (strcmp(claim, "email") == 0 || strcmp(claim, "mail") == 0);
}

static bool is_base_url(const char *text, mmpool_t *pool)
{
    url_t url;
    return url_parse(&url, text, pool) == 0 && url_is_secure(&url) && !strpbrk(text, "?#");
}

static const char *service_fault(const sign_on_options_t *options, mmpool_t *pool)
{
    if ((options->issuer != NULL) + (options->cas_url != NULL) + (options->header != NULL) > 1) {
        return "choose one of --oidc-issuer, --cas-url and --sso-header";
    }
    if ((options->issuer || options->client_id || options->client_secret || options->scopes) &&
        (text_is_empty(options->issuer) || text_is_empty(options->client_id) ||
         text_is_empty(options->client_secret))) {
        return "OpenID Connect needs --oidc-issuer, --oidc-client-id and "
               "MILLENNIUM_OIDC_CLIENT_SECRET";
    }
    if (options->issuer && !is_base_url(options->issuer, pool)) {
        return "--oidc-issuer must be an https:// URL with no query";
    }
    if (options->cas_url && !is_base_url(options->cas_url, pool)) {
        return "--cas-url must be an https:// URL with no query, such as https://example.edu/cas";
    }
    const char *header = options->header;
    if (header && (!*header || header[strspn(header, HEADER_NAME_BYTES)])) {
        return "the single sign-on header must be a name such as X-Remote-User";
    }
    return NULL;
}

static const char *name_fault(const sign_on_options_t *options)
{
    if (!sign_on_is_offered(options) && (options->match || options->domain || options->no_codes)) {
        return "--sso-match, --sso-domain and --no-codes need --oidc-issuer, --cas-url or "
               "--sso-header";
    }
    if (options->claim && (!*options->claim || !(options->issuer || options->cas_url))) {
        return "--sso-claim names a claim of --oidc-issuer or an attribute of --cas-url";
    }
    if (options->match && strcmp(options->match, "id") != 0 &&
        strcmp(options->match, "email") != 0) {
        return "--sso-match must be id or email";
    }
    if (options->domain && (!*options->domain || strpbrk(options->domain, "@, "))) {
        return "--sso-domain must be one domain, such as example.edu";
    }
    if (options->domain && sign_on_matches_email(options)) {
        return "--sso-domain leaves an id, so it does not go with --sso-match email";
    }
    return NULL;
}

const char *sign_on_options_fault(const sign_on_options_t *options, const char *public_url,
                                  mmpool_t *pool)
{
    const char *fault = service_fault(options, pool);
    /* Not the Host header: whoever chose that could spend here a CAS ticket for their own site. */
    if (!fault && (options->issuer || options->cas_url) && !public_url) {
        fault = "sign-on needs --public-url, the address at which students reach this site";
    }
    return fault ? fault : name_fault(options);
}
