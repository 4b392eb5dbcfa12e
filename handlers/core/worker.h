/* What the handlers keep between requests: once for the process, and once for each loop. */
#ifndef HANDLERS_CORE_WORKER_H
#define HANDLERS_CORE_WORKER_H

#include "base/result.h"
#include "handlers/app.h"
#include "handlers/auth/directory.h"
#include "handlers/auth/proxies.h"
#include "handlers/core/compress.h"
#include "handlers/core/limiter.h"
#include "handlers/core/live.h"
#include "handlers/core/section_cache.h"
#include "handlers/mail/mailer.h"
#include "registry/journal/replica.h"
#include "registry/model/access.h"
#include "registry/search/search.h"

/* Only its own thread touches a worker, but for `wake`. */
typedef struct worker {
    app_t *app;
    server_worker_t *server;
    replica_t *replica;
    uv_async_t wake;
    uv_prepare_t flush;
    section_cache_t section_cache;
    search_index_t search;
    live_t live;
    directory_t directory;
    compressor_t compressor;
} worker_t;

/* Constant while the server runs; what it points to is safe on any thread. */
struct app {
    app_options_t options;
    const struct routes *routes;
    proxies_t proxies;
    limiter_t limiter;
    bool shared; /* other servers may be changing the term */
    decider_t *decider;
    server_t *server;
    worker_t *workers;
    struct provider *provider; /* NULL without OpenID Connect or CAS */
    mailer_t *mailer;          /* runs on the first worker */
};

/* The server's start and stop hooks; `data` is the app. */
MUST_CHECK int app_worker_start(server_worker_t *server, void *data, void **context);
void app_worker_stop(server_worker_t *server, void *context);

#endif
