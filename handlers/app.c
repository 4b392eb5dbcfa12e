#include "handlers/app.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

#include "handlers/core/router.h"
#include "handlers/core/worker.h"
#include "handlers/routes.h"

#define HEADER_NAME_BYTES "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"

_Static_assert(APP_ERROR_SIZE >= SERVER_ERROR_SIZE, "the server writes into the app's error");

static int fail(char error[APP_ERROR_SIZE], const char *text)
{
    snprintf(error, APP_ERROR_SIZE, "%s", text);
    return -1;
}

static void log_line(const char *line)
{
    fprintf(stderr, "millennium: %s\n", line);
}

app_options_t app_options_default(void)
{
    return (app_options_t){
        .database = "millennium.db",
        .server = server_config_default(),
        .rate_limit = 50,
        .token_seconds = 12 * 60 * 60,
    };
}

static int read_options(const app_options_t *options, proxies_t *proxies,
                        char error[APP_ERROR_SIZE])
{
    if (proxies_parse(proxies, options->trusted_proxies, error, APP_ERROR_SIZE) < 0) {
        return -1;
    }
    const char *header = options->sso_header;
    if (header && (!*header || header[strspn(header, HEADER_NAME_BYTES)])) {
        return fail(error, "the single sign-on header must be a name such as X-Remote-User");
    }
    if (header && proxies->count == 0) {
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
        open_server(app, error) < 0 || make_workers(app, error) < 0) {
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
    limiter_clear(&app->limiter);
    free(app->workers);
    free(app);
}
