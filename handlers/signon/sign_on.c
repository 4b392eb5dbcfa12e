/* Signing in with the school's account: /sso sends the browser to the provider, and /sso/callback
 * takes it back. Behind a proxy that has done all that, /sso reads the proxy's header.
 *
 * A handler here runs again when its inquiry is answered, and again after catching up with other
 * processes; `call->data` tells it that the provider has already been asked. */
#include "handlers/core/log.h"
#include "handlers/routes.h"
#include "handlers/signon/page.h"
#include "handlers/signon/provider.h"

/* For all that one request asks of the provider. */
#define LIMIT_MS 10000

static void redirect(call_t *call, const char *location)
{
    reply_header(call->request, "Location", location);
    reply_send(call->request, 303, NULL);
}

static void admit_staff(call_t *call, const attempt_t *attempt, const char *name)
{
    char whole[DIRECTORY_NAME_SIZE], stripped[DIRECTORY_NAME_SIZE];
    directory_tidy(name, NULL, whole);
    directory_tidy(name, call->worker->app->options.sign_on.domain, stripped);
    if (identity_sign_on_staff(call->request, call->term, whole) == 0 ||
        identity_sign_on_staff(call->request, call->term, stripped) == 0) {
        redirect(call, attempt->return_to);
    } else {
        page_fail(call, attempt, MESSAGE_SIGN_ON_NOT_STAFF, name);
    }
}

/* `name` is what the provider or the proxy vouches for. */
static void admit(call_t *call, const attempt_t *attempt, const char *name)
{
    if (call_refresh(call)) {
        return;
    }
    if (attempt->staff) {
        admit_staff(call, attempt, name);
        return;
    }
    const student_t *student;
    directory_status_t status = identity_find_named(call->request, call->term, name, &student);
    if (status == DIRECTORY_NO_MEMORY) {
        reply_out_of_memory(call->request);
    } else if (status != DIRECTORY_FOUND) {
        page_fail(call, attempt,
                  status == DIRECTORY_AMBIGUOUS ? MESSAGE_SIGN_ON_AMBIGUOUS
                                                : MESSAGE_CREDENTIALS_SIGN_ON,
                  name);
    } else {
        char token[TOKEN_SIZE];
        identity_t identity = identity_of_student(call->term, student);
        identity_issue(call->request, call->term, &identity, token);
        redirect(call, attempt->return_to);
    }
}

static void on_answered(errand_t *errand)
{
    inquiry_t *inquiry = (inquiry_t *)errand;
    call_t *call = inquiry->data;
    if (inquiry->answer) {
        inquiry->answer = mmpool_strdup(call->request->pool, inquiry->answer);
    }
    if (!inquiry->answer) {
        log_note("sign-on failed: %s", *errand->fault ? errand->fault : "out of memory");
        page_fail(call, &inquiry->attempt, inquiry->failure, NULL);
        return;
    }
    call_run(call, replica_read(call->worker->replica));
}

static void inquire(call_t *call, const attempt_t *attempt, void (*step)(errand_t *errand),
                    const char *proof)
{
    provider_t *provider = call->worker->app->provider;
    inquiry_t *inquiry = call_alloc_data(call, sizeof *inquiry);
    if (!inquiry) {
        return;
    }
    *inquiry = (inquiry_t){
        .errand = {.run = step, .done = on_answered},
        .data = call,
        .provider = provider,
        .attempt = *attempt,
        .proof = proof,
        .issuer = request_query(call->request, "iss"),
        .failure = MESSAGE_SIGN_ON_AWAY,
    };
    uv_loop_t *loop = server_worker_loop(call->request->worker);
    if (errand_start(&inquiry->errand, provider->crew, loop, LIMIT_MS) < 0) {
        reply_out_of_memory(call->request);
    } else {
        request_defer(call->request);
    }
}

void sign_on_start(call_t *call)
{
    const sign_on_options_t *options = &call->worker->app->options.sign_on;
    inquiry_t *inquiry = call->data;
    attempt_t attempt;
    if (inquiry) {
        attempt_remember(&inquiry->attempt, call->request, call->term);
        redirect(call, inquiry->answer);
    } else if (attempt_read_query(&attempt, call->request) < 0) {
        reply_out_of_memory(call->request);
    } else if (options->header) {
        const char *name = identity_from_proxy(call->request);
        admit(call, &attempt, name ? name : "");
    } else if (call->worker->app->provider) {
        attempt_begin(&attempt, call->term);
        inquire(call, &attempt, options->issuer ? oidc_locate : cas_locate, NULL);
    } else {
        page_fail(call, &attempt, MESSAGE_NOT_FOUND_SIGN_ON, NULL);
    }
}

void sign_on_finish(call_t *call)
{
    request_t *request = call->request;
    provider_t *provider = call->worker->app->provider;
    const inquiry_t *inquiry = call->data;
    attempt_t attempt = {.return_to = "/"};
    if (inquiry) {
        admit(call, &inquiry->attempt, inquiry->answer);
        return;
    }
    if (!provider) {
        page_fail(call, &attempt, MESSAGE_NOT_FOUND_SIGN_ON, NULL);
        return;
    }
    if (attempt_resume(&attempt, request, call->term) < 0 ||
        provider_spend(provider, attempt.state)) {
        page_fail(call, &attempt, MESSAGE_SIGN_ON_STALE, NULL);
        return;
    }
    bool is_oidc = provider->options->issuer != NULL;
    const char *proof = request_query(request, is_oidc ? "code" : "ticket");
    const char *error = request_query(request, "error");
    if (proof && !error) {
        inquire(call, &attempt, is_oidc ? oidc_identify : cas_identify, proof);
    } else {
        log_note("sign-on failed: the provider sent the browser back with %.40s",
                 error ? error : "no code or ticket");
        page_fail(call, &attempt, MESSAGE_SIGN_ON_DECLINED, NULL);
    }
}
