#include "handlers/core/worker.h"

static void forget_catalog(worker_t *worker)
{
    section_cache_clear(&worker->section_cache);
    search_clear(&worker->search);
}

static void on_wake(uv_async_t *handle)
{
    worker_t *worker = handle->data;
    replica_pump(worker->replica);
}

static void on_flush(uv_prepare_t *handle)
{
    worker_t *worker = handle->data;
    replica_flush(worker->replica);
}

static void wake(void *context)
{
    worker_t *worker = context;
    uv_async_send(&worker->wake);
}

static void observe(void *context, term_t *term, const event_t *event)
{
    worker_t *worker = context;
    if (!event || event->kind == EVENT_SECTION_CANCELLED) {
        forget_catalog(worker);
    } else if (event->kind == EVENT_SETTINGS_CHANGED) {
        section_cache_clear(&worker->section_cache); /* deadlines follow the settings */
    } else if (event->kind == EVENT_SECTION_CHANGED) {
        section_cache_clear(&worker->section_cache);
        search_note_edit(&worker->search, term_section(term, event->section));
    } else if (event->kind == EVENT_ENROLLED || event->kind == EVENT_DROPPED) {
        search_note_seats(&worker->search, term_section(term, event->section));
    }
    if (!event || event->kind == EVENT_STUDENT_CHANGED || event->kind == EVENT_STUDENT_CANCELLED ||
        event->kind == EVENT_STUDENT_ERASED) {
        directory_clear(&worker->directory);
    }
    live_observe(&worker->live, term, event);
}

int app_worker_start(server_worker_t *server, void *data, void **context)
{
    app_t *app = data;
    worker_t *worker = &app->workers[server_worker_index(server)];
    const term_t *term = replica_read(worker->replica);
    if (!term || uv_async_init(server_worker_loop(server), &worker->wake, on_wake) < 0) {
        return -1;
    }
    worker->app = app;
    worker->server = server;
    worker->wake.data = worker->flush.data = worker;
    /* These two only fill in their handle. */
    (void)uv_prepare_init(server_worker_loop(server), &worker->flush);
    (void)uv_prepare_start(&worker->flush, on_flush);
    live_init(&worker->live, server, worker->replica, term);
    replica_attach(
        worker->replica,
        &(replica_hooks_t){.wake = wake, .observe = observe, .context = worker, .flushes = true});
    if (worker == app->workers) {
        mailer_start(app->mailer, server_worker_loop(server), worker->replica);
    }
    *context = worker;
    return 0;
}

static void close_worker(void *context)
{
    worker_t *worker = context;
    replica_detach(worker->replica);
    uv_close((uv_handle_t *)&worker->wake, NULL);
    uv_close((uv_handle_t *)&worker->flush, NULL);
    live_close(&worker->live);
    compressor_clear(&worker->compressor);
    forget_catalog(worker);
    directory_clear(&worker->directory);
}

void app_worker_stop(server_worker_t *server, void *context)
{
    (void)server;
    worker_t *worker = context;
    if (worker == worker->app->workers) {
        mailer_stop(worker->app->mailer, close_worker, worker);
    } else {
        close_worker(worker);
    }
}
