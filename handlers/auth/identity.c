#include "handlers/auth/identity.h"

#include <stdio.h>
#include <strings.h>

#include "handlers/core/worker.h"
#include "registry/model/calendar.h"

static const char *cookie_name(role_t role)
{
    return role == ROLE_STUDENT ? "millennium_student" : "millennium_registrar";
}

static const char *bearer_token(const request_t *request)
{
    static const char scheme[] = "Bearer ";
    const char *value = request_header(request, "Authorization");
    if (!value || strncasecmp(value, scheme, sizeof scheme - 1) != 0) {
        return NULL;
    }
    value += sizeof scheme - 1;
    return value + strspn(value, " ");
}

const char *identity_from_proxy(request_t *request)
{
    const app_t *app = ((const worker_t *)request->context)->app;
    const char *name = app->options.sign_on.header;
    const request_field_t *header = name ? request_header_next(request, name, NULL) : NULL;

    /* With two, the proxy has added its own to one that the client sent. */
    if (!header || !*header->value || request_header_next(request, name, header)) {
        return NULL;
    }
    return proxies_contain(&app->proxies, request_peer(request)) ? header->value : NULL;
}

directory_status_t identity_find_named(const request_t *request, const term_t *term,
                                       const char *name, const student_t **student)
{
    worker_t *worker = request->context;
    const sign_on_options_t *options = &worker->app->options.sign_on;
    char tidy[DIRECTORY_NAME_SIZE];
    directory_tidy(name, options->domain, tidy);
    directory_key_t key = sign_on_matches_email(options) ? DIRECTORY_BY_EMAIL : DIRECTORY_BY_ID;
    return directory_find(&worker->directory, term, key, tidy, student);
}

bool identity_is_offered(request_t *request)
{
    return bearer_token(request) || request_cookie(request, cookie_name(ROLE_STUDENT)) ||
           request_cookie(request, cookie_name(ROLE_REGISTRAR)) || identity_from_proxy(request);
}

identity_t identity_of_student(const term_t *term, const student_t *student)
{
    return (identity_t){.role = ROLE_STUDENT,
                        .subject = student->id,
                        .epoch = student->epoch,
                        .stamp = access_stamp(term, student->code_hash, student->epoch_time)};
}

identity_t identity_of_staff(const term_t *term, const staff_t *member)
{
    return (identity_t){.role = member->role,
                        .subject = member->grant.name,
                        .epoch = member->epoch,
                        .stamp = access_stamp(term, member->token_hash, member->epoch_time)};
}

bool identity_holds(const identity_t *identity, const term_t *term)
{
    identity_t present;
    if (identity->role == ROLE_STUDENT) {
        const student_t *student = term_student(term, identity->subject);
        if (!student) {
            return false;
        }
        present = identity_of_student(term, student);
    } else {
        const staff_t *member = term_staff(term, identity->subject);
        if (!member || identity->by_staff_token) {
            return member && member->grant.seq == identity->epoch;
        }
        present = identity_of_staff(term, member);
    }
    /* Release 1 makes tokens with no stamp, and only for a term that has no key of its own. */
    return present.role == identity->role && present.epoch == identity->epoch &&
           (identity->stamp ? identity->stamp == present.stamp : !term->key[0]);
}

static identity_status_t keep(request_t *request, identity_t found, identity_t *identity)
{
    found.subject = mmpool_strdup(request->pool, found.subject);
    if (!found.subject) {
        return IDENTITY_NO_MEMORY;
    }
    *identity = found;
    return IDENTITY_FOUND;
}

static identity_status_t find_signed(request_t *request, const term_t *term, const char *token,
                                     identity_t *identity)
{
    claims_t claims;
    if (!token || token_verify(token, term->session_key, calendar_now(), &claims) < 0) {
        /* Another server may have signed it with a key that this copy has yet to see. */
        return token ? IDENTITY_UNKNOWN : IDENTITY_ABSENT;
    }
    identity_t found = {claims.role, claims.subject, claims.epoch, claims.stamp, false};
    return identity_holds(&found, term) ? keep(request, found, identity) : IDENTITY_UNKNOWN;
}

identity_status_t identity_find(request_t *request, const term_t *term, role_t wanted,
                                identity_t *identity)
{
    const char *token = bearer_token(request);
    if (token && strncmp(token, ACCESS_TOKEN_PREFIX, strlen(ACCESS_TOKEN_PREFIX)) == 0) {
        const staff_t *member = access_staff(term, token);
        if (!member) {
            return IDENTITY_UNKNOWN;
        }
        identity_t found = {member->role, member->grant.name, member->grant.seq, 0, true};
        return keep(request, found, identity);
    }
    if (token) {
        return find_signed(request, term, token, identity);
    }

    const char *name = wanted == ROLE_STUDENT ? identity_from_proxy(request) : NULL;
    if (name) {
        const student_t *student;
        directory_status_t status = identity_find_named(request, term, name, &student);
        if (status != DIRECTORY_FOUND) {
            return status == DIRECTORY_NO_MEMORY ? IDENTITY_NO_MEMORY : IDENTITY_UNKNOWN;
        }
        return keep(request, identity_of_student(term, student), identity);
    }
    return find_signed(request, term, request_cookie(request, cookie_name(wanted)), identity);
}

bool identity_is_cross_site(const request_t *request)
{
    /* No page can add a bearer token without a preflight, which this server never grants. */
    if (request->method == METHOD_GET || bearer_token(request)) {
        return false;
    }
    const char *site = request_header(request, "Sec-Fetch-Site");
    if (site) {
        return strcmp(site, "same-origin") != 0 && strcmp(site, "none") != 0;
    }
    const char *origin = request_header(request, "Origin");
    if (!origin) {
        return false;
    }
    const char *host = strstr(origin, "://");
    return !host || strcasecmp(host + strlen("://"), request->host) != 0;
}

static bool is_https(const char *text)
{
    return text && strncasecmp(text, "https", strlen("https")) == 0;
}

bool identity_is_over_tls(const request_t *request)
{
    const app_options_t *options = &((const worker_t *)request->context)->app->options;
    const char *scheme = request_header(request, "X-Forwarded-Proto");
    return options->secure_cookies || is_https(options->public_url) || is_https(scheme);
}

static void set_cookie(request_t *request, role_t role, const char *value, const char *lifetime)
{
    bool secure = identity_is_over_tls(request);
    char cookie[TOKEN_SIZE + 128];
    snprintf(cookie, sizeof cookie, "%s=%s; Path=/; HttpOnly; SameSite=Lax%s%s", cookie_name(role),
             value, secure ? "; Secure" : "", lifetime);
    reply_header(request, "Set-Cookie", cookie);
}

int64_t identity_issue(request_t *request, const term_t *term, const identity_t *identity,
                       char token[TOKEN_SIZE])
{
    const worker_t *worker = request->context;
    claims_t claims = {
        .role = identity->role,
        .expires_at = calendar_now() + (int64_t)worker->app->options.token_seconds * 1000,
        .epoch = identity->epoch,
        .stamp = identity->stamp,
    };
    memcpy(claims.subject, identity->subject, strnlen(identity->subject, TEXT_ID_MAX));
    token_sign(&claims, term->session_key, token);

    /* Without a lifetime the cookie ends with the browser, which suits a shared computer. */
    set_cookie(request, identity->role, token, "");
    return claims.expires_at;
}

int identity_sign_on_staff(request_t *request, const term_t *term, const char *claim)
{
    const staff_t *member = term_staff_by_sign_on(term, claim);
    if (!member) {
        return -1;
    }
    char token[TOKEN_SIZE];
    identity_t identity = identity_of_staff(term, member);
    identity_issue(request, term, &identity, token);
    return 0;
}

void identity_clear_cookie(request_t *request, role_t role)
{
    set_cookie(request, role, "", "; Max-Age=0");
}
