#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/demo/demo.h"
#include "cli/listen.h"
#include "cli/notify.h"
#include "handlers/app.h"

#define MAX_RATE_LIMIT 1000000
#define MAX_TOKEN_SECONDS (366L * 24 * 60 * 60)

static int read_services(const cli_t *cli, app_options_t *options)
{
    long mail_rate = options->mail.rate;
    if (cli_option_number(cli, "mail-rate", 1, MAIL_MAX_RATE, &mail_rate)) {
        return CLI_USAGE;
    }
    options->public_url = cli_option(cli, "public-url");
    options->ca_file = cli_option(cli, "ca-file");
    options->sign_on = (sign_on_options_t){
        .issuer = cli_option(cli, "oidc-issuer"),
        .client_id = cli_option(cli, "oidc-client-id"),
        .client_secret = cli_option(cli, "oidc-client-secret"),
        .scopes = cli_option(cli, "oidc-scopes"),
        .cas_url = cli_option(cli, "cas-url"),
        .header = cli_option(cli, "sso-header"),
        .claim = cli_option(cli, "sso-claim"),
        .match = cli_option(cli, "sso-match"),
        .domain = cli_option(cli, "sso-domain"),
        .no_codes = cli_option(cli, "no-codes") != NULL,
    };
    options->mail = (mail_options_t){cli_option(cli, "smtp-url"), cli_option(cli, "mail-from"),
                                     (unsigned)mail_rate};
    if (!options->mail.url && (options->mail.from || cli_option(cli, "mail-rate"))) {
        return cli_usage(cli, "--mail-from and --mail-rate need MILLENNIUM_SMTP_URL");
    }
    return CLI_OK;
}

static int read_options(const cli_t *cli, app_options_t *options)
{
    long workers = options->server.workers;
    long rate_limit = options->rate_limit;
    long token_seconds = options->token_seconds;
    listen_t listen;
    if (listen_read(cli, &listen) || read_services(cli, options) ||
        cli_option_number(cli, "workers", 1, SERVER_MAX_WORKERS, &workers) ||
        cli_option_number(cli, "rate-limit", 0, MAX_RATE_LIMIT, &rate_limit) ||
        cli_option_number(cli, "token-lifetime", 1, MAX_TOKEN_SECONDS, &token_seconds)) {
        return CLI_USAGE;
    }
    options->server.listen = listen.text;
    options->server.workers = (unsigned)workers;
    options->server.access_log = cli_option(cli, "access-log");
    options->database = cli->database;
    options->rate_limit = (unsigned)rate_limit;
    options->token_seconds = (unsigned)token_seconds;
    options->trusted_proxies = cli_option(cli, "trusted-proxies");
    options->secure_cookies = cli_option(cli, "secure-cookies") != NULL;

    char error[APP_ERROR_SIZE];
    const char *limits;
    for (size_t i = 0; (limits = cli_option_at(cli, "limits", i)); i++) {
        if (server_limits_parse(&options->server.limits, limits, error) < 0) {
            return cli_usage(cli, "--limits: %s", error);
        }
    }
    return app_options_check(options, error) < 0 ? cli_usage(cli, "%s", error) : CLI_OK;
}

/* The manager keeps the socket open between one server and the next, so clients wait in its queue.
 */
static int take_passed_socket(const cli_t *cli, server_config_t *config)
{
    long count = notify_socket_count();
    if (count > 1) {
        return cli_usage(
            cli, "%ld sockets were passed in; give the socket unit one ListenStream=", count);
    }
    if (count == 1) {
        config->socket = NOTIFY_FIRST_SOCKET;
        if (cli_option(cli, "listen")) {
            cli_note("serving the socket that was passed in, in place of --listen %s",
                     config->listen);
        }
    }
    return CLI_OK;
}

static app_t *start(const app_options_t *options)
{
    char error[APP_ERROR_SIZE];
    app_t *app = app_create(options, error);
    if (!app) {
        cli_note("%s", error);
    }
    return app;
}

/* Runs the app, if there is one, and destroys it. `demo` may be NULL. */
static int serve(app_t *app, const demo_t *demo)
{
    if (!app) {
        return CLI_FAILED;
    }
    cli_print("listening on http://%s", app_address(app));
    if (demo) {
        demo_introduce(demo, app_address(app));
    }
    char error[APP_ERROR_SIZE];
    int status = cli_flush();
    if (status == CLI_OK && notify_ready() < 0) {
        cli_note("cannot reach NOTIFY_SOCKET: %s", strerror(errno));
    }
    if (status == CLI_OK && app_run(app, error) < 0) {
        status = cli_fail("%s", error);
    }
    app_destroy(app);
    return status;
}

static void stop_on_hang_up(int signal_number)
{
    (void)signal_number;
    (void)kill(getpid(), SIGTERM);
}

/* The demo's files must go however it is stopped. So signals wait until the server handles them,
 * and closing the terminal is an orderly stop too, unless nohup has said otherwise. */
static int hold_signals(sigset_t *before)
{
    struct sigaction hang_up;
    sigset_t held;
    if (sigemptyset(&held) || sigaddset(&held, SIGINT) || sigaddset(&held, SIGTERM) ||
        pthread_sigmask(SIG_BLOCK, &held, before) || sigaction(SIGHUP, NULL, &hang_up)) {
        return -1;
    }
    if (hang_up.sa_handler != SIG_IGN) {
        hang_up.sa_handler = stop_on_hang_up;
    }
    hang_up.sa_flags = SA_RESTART;
    return sigaction(SIGHUP, &hang_up, NULL);
}

static int serve_demo(const cli_t *cli, app_options_t options)
{
    if (cli_option(cli, "db")) {
        cli_note("the demo has a temporary database of its own, and leaves yours alone");
    }
    sigset_t before;
    if (hold_signals(&before) < 0) {
        return cli_fail("cannot set up signals");
    }
    demo_t demo;
    int status = demo_create(&demo);
    if (status != CLI_OK) {
        return status;
    }
    options.database = demo.database;
    app_t *app = start(&options);
    if (app) {
        (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    status = serve(app, &demo);
    demo_remove(&demo);
    return status;
}

static int run_serve(cli_t *cli)
{
    app_options_t options = app_options_default();
    int status = read_options(cli, &options);
    status = status == CLI_OK ? take_passed_socket(cli, &options.server) : status;
    if (status != CLI_OK) {
        return status;
    }
    if (cli_option(cli, "demo")) {
        return serve_demo(cli, options);
    }
    /* There is nothing to reload, and a closed terminal is no reason to end registration. */
    if (signal(SIGHUP, SIG_IGN) == SIG_ERR) {
        return cli_fail("cannot set up signals");
    }
    return serve(start(&options), NULL);
}

const cli_command_t serve_command = {
    .name = "serve",
    .summary = "serve the pages and the API",
    .details =
        "Prints 'listening on http://HOST:PORT' when ready, and stops on SIGINT or SIGTERM.\n"
        "It ignores SIGHUP, and serves the listening socket that systemd passes, if any.\n"
        "Other commands may run beside it, and their changes show at once.\n\n"
        "Limits: connections, target_bytes, head_bytes, header_count, body_bytes,\n"
        "stream_backlog, unsent_bytes, idle_ms, head_ms, body_ms, write_ms, linger_ms,\n"
        "heartbeat_ms, shutdown_ms and handover_ms.",
    .options =
        (const cli_option_t[]){
            {"listen", "HOST:PORT", "port 0 picks a free one (default: 127.0.0.1:8080)", false},
            {"workers", "N", "threads that serve connections (default: 1)", false},
            {"rate-limit", "N", "requests a second per student; 0 lifts it (default: 50)", false},
            {"demo", NULL, "serve a made-up school from a temporary database", false},
            {"access-log", "FILE", "append a line per request; - is standard error", false},
            {"token-lifetime", "SECONDS", "how long a sign-in lasts (default: 43200)", false},
            {"public-url", "URL", "the address at which people reach the site", false},
            {"oidc-issuer", "URL", "sign people in through this OpenID provider", false},
            {"oidc-client-id", "ID", "the site's name at that provider", false},
            {"oidc-client-secret", "TEXT", "best set as MILLENNIUM_OIDC_CLIENT_SECRET", false},
            {"oidc-scopes", "LIST", "to ask for beside openid (default: profile email)", false},
            {"cas-url", "URL", "sign people in through this CAS server", false},
            {"sso-claim", "NAME", "what names a person (default: email; CAS: user)", false},
            {"sso-match", "id|email", "which of a student's fields that name is", false},
            {"sso-domain", "DOMAIN", "strip @DOMAIN from the name, to leave an id", false},
            {"no-codes", NULL, "refuse access codes, so that students must sign on", false},
            {"sso-header", "NAME", "sign students in by this header from a trusted proxy", false},
            {"trusted-proxies", "LIST", "addresses and CIDR ranges, with commas between", false},
            {"secure-cookies", NULL, "always mark cookies Secure", false},
            MAIL_OPTIONS,
            {"mail-rate", "N", "messages a minute, over all servers (default: 300)", false},
            {"limits", "NAME=N,...", "change limits and time-outs", true},
            {0},
        },
    .run = run_serve,
};
