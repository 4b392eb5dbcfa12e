#include "server/server.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/config.h"
#include "server/worker.h"

/* Descriptors kept back from clients: for the application's files, and for each worker's loop. */
#define RESERVED_DESCRIPTORS 32
#define WORKER_DESCRIPTORS (8 + WORKER_MAX_REFUSING)

/* Clients must never take the descriptors that the application needs for its own files. */
static int set_connection_cap(server_t *server, const server_config_t *config,
                              char error[SERVER_ERROR_SIZE])
{
    size_t descriptors = listener_raise_descriptor_limit();
    size_t reserved = RESERVED_DESCRIPTORS + config->workers * WORKER_DESCRIPTORS;
    if (descriptors <= reserved) {
        return config_error(error,
                            "the limit of %zu open files is too low: more than %zu are needed",
                            descriptors, reserved);
    }
    size_t wanted = config->limits.connections;
    size_t possible = descriptors - reserved;
    server->connection_cap = wanted > 0 && wanted < possible ? wanted : possible;
    return 0;
}

static int create_workers(server_t *server, const server_config_t *config,
                          char error[SERVER_ERROR_SIZE])
{
    int sockets[SERVER_MAX_WORKERS];
    server->hands_over = config->socket >= 0;
    int opened =
        server->hands_over
            ? listener_adopt(config->socket, sockets, config->workers, server->address, error)
            : listener_open(config->listen, sockets, config->workers, server->address, error);
    if (opened < 0) {
        return -1;
    }
    for (unsigned i = 0; i < config->workers; i++) {
        int status = worker_init(&server->workers[i], server, config, sockets[i]);
        if (status < 0) {
            while (i < config->workers) {
                close(sockets[i++]);
            }
            return config_error(error, "cannot create an event loop: %s", uv_strerror(status));
        }
        server->worker_count++;
    }
    return 0;
}

static void on_signal(uv_signal_t *handle, int number)
{
    (void)number;
    server_stop(handle->data);
}

/* The handlers stay until the end, so a second signal cannot cut a graceful stop short. */
static int catch_signals(server_t *server, char error[SERVER_ERROR_SIZE])
{
    static const int numbers[] = {SIGINT, SIGTERM};
    signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
        uv_signal_t *handle = &server->signals[i];
        int status = uv_signal_init(&server->workers[0].loop, handle);
        if (status == 0) {
            handle->data = server;
            uv_unref((uv_handle_t *)handle);
            status = uv_signal_start(handle, on_signal, numbers[i]);
        }
        if (status < 0) {
            return config_error(error, "cannot catch signals: %s", uv_strerror(status));
        }
    }
    return 0;
}

server_t *server_create(const server_config_t *config, char error[SERVER_ERROR_SIZE])
{
    if (config_check(config, error) < 0) {
        return NULL;
    }
    server_t *server = calloc(1, sizeof *server + config->workers * sizeof server->workers[0]);
    if (server == NULL) {
        config_error(error, "out of memory for the server");
        return NULL;
    }
    if (set_connection_cap(server, config, error) < 0 ||
        (config->access_log != NULL &&
         (server->log = access_log_open(config->access_log, error)) == NULL) ||
        create_workers(server, config, error) < 0 || catch_signals(server, error) < 0) {
        server_destroy(server);
        return NULL;
    }
    return server;
}

const char *server_address(const server_t *server)
{
    return server->address;
}

static void *run_worker(void *argument)
{
    server_worker_t *worker = argument;
    if (worker_start(worker) < 0) {
        server_stop(worker->server);
    }
    /* Even after a failure, since the application may have left handles to close. */
    uv_run(&worker->loop, UV_RUN_DEFAULT);
    return NULL;
}

int server_run(server_t *server, char error[SERVER_ERROR_SIZE])
{
    unsigned started = 1;
    for (; started < server->worker_count; started++) {
        server_worker_t *worker = &server->workers[started];
        int cause = pthread_create(&worker->thread, NULL, run_worker, worker);
        if (cause != 0) {
            worker->failure = uv_strerror(uv_translate_sys_error(cause));
            server_stop(server);
            break;
        }
    }
    run_worker(&server->workers[0]);
    for (unsigned i = 1; i < started; i++) {
        pthread_join(server->workers[i].thread, NULL);
    }
    for (unsigned i = 0; i < server->worker_count; i++) {
        const char *failure = server->workers[i].failure;
        if (failure != NULL) {
            return config_error(error, "worker %u could not start: %s", i, failure);
        }
    }
    return 0;
}

void server_stop(server_t *server)
{
    for (unsigned i = 0; i < server->worker_count; i++) {
        uv_async_send(&server->workers[i].stop);
    }
}

void server_destroy(server_t *server)
{
    if (server == NULL) {
        return;
    }
    for (unsigned i = 0; i < server->worker_count; i++) {
        worker_free(&server->workers[i]);
    }
    access_log_close(server->log);
    free(server);
}
