#include "handlers/app.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "handlers/core/log.h"
#include "handlers/core/router.h"
#include "handlers/core/worker.h"
#include "handlers/remote/url.h"
#include "handlers/routes.h"
#include "handlers/signon/provider.h"

_Static_assert(APP_ERROR_SIZE >= SERVER_ERROR_SIZE, "the server writes into the app's error");

static int fail(char error[APP_ERROR_SIZE], const char *text)
{
    snprintf(error, APP_ERROR_SIZE, "%s", text);
    return -1;
}

static void log_line(const char *line)
{
    log_note("%s", line);
}

app_options_t app_options_default(void)
{
    return (app_options_t){
        .database = "millennium.db",
        .server = server_config_default(),
        .rate_limit = 50,
        .token_seconds = 12 * 60 * 60,
        .mail.rate = MAIL_DEFAULT_RATE,
    };
}

static bool is_site(const char *text, mmpool_t *pool)
{
    url_t url;
    return url_parse(&url, text, pool) == 0 && strncmp(url.scheme, "http", 4) == 0 && !*url.user &&
           strcmp(url.path, "/") == 0 && !strpbrk(text, "?#");
}

/* What is wrong with the settings for other services, as a static line; or NULL. */
static const char *services_fault(const app_options_t *options, mmpool_t *pool)
{
    if (options->public_url && !is_site(options->public_url, pool)) {
        return "--public-url must be such as https://courses.example.edu, with no path";
    }
    if (options->ca_file && access(options->ca_file, R_OK) < 0) {
        return "--ca-file cannot be read";
    }
    mail_route_t route;
    const char *fault =
        options->mail.url ? mail_route_read(&route, &options->mail, options->ca_file, pool) : NULL;
    return fault ? fault : sign_on_options_fault(&options->sign_on, options->public_url, pool);
}

static int read_options(const app_options_t *options, proxies_t *proxies,
                        char error[APP_ERROR_SIZE])
{
    if (proxies_parse(proxies, options->trusted_proxies, error, APP_ERROR_SIZE) < 0) {
        return -1;
    }
    mmpool_t *pool = mmpool_create();
    const char *fault = pool ? services_fault(options, pool) : "out of memory";
    mmpool_destroy(pool);
    if (fault) {
        return fail(error, fault);
    }
    if (options->sign_on.header && proxies->count == 0) {
        return fail(error, "single sign-on needs the address of at least one trusted proxy");
    }
    if (options->token_seconds == 0) {
        return fail(error, "a sign-in must last at least one second");
    }
    return 0;
}

int app_options_check(const app_options_t *options, char error[APP_ERROR_SIZE])
{
    proxies_t proxies;
    return read_options(options, &proxies, error);
}

static int open_term(app_t *app, char error[APP_ERROR_SIZE])
{
    store_error_t failure;
    app->decider = decider_create(app->options.database, &failure);
    if (!app->decider) {
        return fail(error, failure.text);
    }
    app->shared = decider_is_shared(app->decider);
    return 0;
}

static int open_services(app_t *app, char error[APP_ERROR_SIZE])
{
    const app_options_t *options = &app->options;
    if (options->sign_on.issuer || options->sign_on.cas_url) {
        app->provider = provider_create(&options->sign_on, options->public_url, options->ca_file);
        if (!app->provider) {
            return fail(error, "sign-on could not start");
        }
    }
    decider_stats_t journal;
    decider_stats(app->decider, &journal);
    app->mailer = mailer_create(&options->mail, options->ca_file, options->public_url, journal.seq);
    return app->mailer ? 0 : fail(error, "mail could not start");
}

static int open_server(app_t *app, char error[APP_ERROR_SIZE])
{
    server_config_t config = app->options.server;
    config.app = (server_app_t){
        .data = app,
        .start = app_worker_start,
        .stop = app_worker_stop,
        .body_limit = router_body_limit,
        .too_large = router_too_large,
        .log = log_line,
        .handle = router_handle,
    };
    app->server = server_create(&config, error);
    return app->server ? 0 : -1;
}

static int make_workers(app_t *app, char error[APP_ERROR_SIZE])
{
    app->workers = calloc(app->options.server.workers, sizeof *app->workers);
    if (!app->workers || limiter_init(&app->limiter, app->options.rate_limit) < 0) {
        return fail(error, "out of memory");
    }
    for (unsigned i = 0; i < app->options.server.workers; i++) {
        app->workers[i].replica = replica_create(app->decider);
        if (!app->workers[i].replica) {
            return fail(error, "out of memory for a worker's copy of the term");
        }
    }
    return 0;
}

app_t *app_create(const app_options_t *options, char error[APP_ERROR_SIZE])
{
    if (sodium_init() < 0) {
        fail(error, "libsodium could not start");
        return NULL;
    }
    app_t *app = calloc(1, sizeof *app);
    if (!app) {
        fail(error, "out of memory");
        return NULL;
    }
    app->options = *options;
    app->routes = &all_routes;
    if (read_options(options, &app->proxies, error) < 0 || open_term(app, error) < 0 ||
        open_services(app, error) < 0 || open_server(app, error) < 0 ||
        make_workers(app, error) < 0) {
        app_destroy(app);
        return NULL;
    }
    return app;
}

const char *app_address(const app_t *app)
{
    return server_address(app->server);
}

int app_run(app_t *app, char error[APP_ERROR_SIZE])
{
    store_error_t failure;
    if (decider_start(app->decider, log_line, &failure) < 0) {
        return fail(error, failure.text);
    }
    return server_run(app->server, error);
}

void app_destroy(app_t *app)
{
    if (!app) {
        return;
    }
    decider_destroy(app->decider);
    server_destroy(app->server);
    provider_destroy(app->provider);
    mailer_destroy(app->mailer);
    limiter_clear(&app->limiter);
    free(app->workers);
    free(app);
}
