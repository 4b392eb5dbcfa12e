/* The whole service: the HTTP server, the decider, and a copy of the term for each worker.
 *
 *     app_options_t options = app_options_default();
 *     app_t *app = app_create(&options, error);
 *     printf("listening on http://%s\n", app_address(app));
 *     app_run(app, error);
 *     app_destroy(app);
 */
#ifndef HANDLERS_APP_H
#define HANDLERS_APP_H

#include "base/result.h"
#include "handlers/mail/options.h"
#include "handlers/signon/options.h"
#include "server/server.h"

#define APP_ERROR_SIZE 512

typedef struct app app_t;

/* The strings are borrowed, and must outlive the app. */
typedef struct {
    const char *database;        /* a SQLite path or a postgresql:// URL */
    server_config_t server;      /* its `app` member is ignored */
    unsigned rate_limit;         /* requests a second for each student; 0 for no limit */
    unsigned token_seconds;      /* how long a sign-in lasts */
    const char *trusted_proxies; /* addresses and CIDR ranges, separated by commas; or NULL */
    bool secure_cookies;         /* also without X-Forwarded-Proto: https */
    const char *public_url;      /* at which people reach the site; or NULL */
    const char *ca_file;         /* authorities to trust in place of the system's; or NULL */
    sign_on_options_t sign_on;
    mail_options_t mail;
} app_options_t;

/* millennium.db, the server's defaults, 50 requests a second, 12 hours, no sign-on or mail. */
app_options_t app_options_default(void);

/* Returns -1, with one line in `error`, if the options make no sense: a bad proxy address, or a
 * single sign-on header without any. app_create checks the same. */
MUST_CHECK int app_options_check(const app_options_t *options, char error[APP_ERROR_SIZE]);

/* Loads the term and listens. Returns NULL with one line in `error`. */
app_t *app_create(const app_options_t *options, char error[APP_ERROR_SIZE]);

/* The bound HOST:PORT. Lives as long as the app. */
const char *app_address(const app_t *app);

/* Serves until SIGINT or SIGTERM, and answers every change that it accepted. Call it once, on the
 * thread that created the app. Returns 0, or -1 with one line in `error`. */
MUST_CHECK int app_run(app_t *app, char error[APP_ERROR_SIZE]);

/* Frees an app that is not running. NULL is ignored. */
void app_destroy(app_t *app);

#endif
