/*
 * Serves the sample application, and a few routes that look inside the server.
 *
 *     sample-server [--listen HOST:PORT] [--workers N] [--limits NAME=N,...] [--access-log FILE]
 *                   [--broken-worker N]
 */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/server/sample_routes.h"

static server_t *server;
static server_app_t sample;
static unsigned long broken_worker = ULONG_MAX;

static void where(request_t *request)
{
    const struct sockaddr *peer = request_peer(request);
    mmpool_buf_printf(&request->reply, "%u %s", server_worker_index(request->worker),
                      peer->sa_family == AF_INET ? "IPv4" : "IPv6");
    reply_send(request, 200, REPLY_TEXT);
}

/* /file?name=PATH sends that file. */
static void send_file(request_t *request)
{
    int fd = open(request_query(request, "name"), O_RDONLY | O_CLOEXEC);
    reply_send_file(request, 200, REPLY_TEXT, fd, 0, (size_t)lseek(fd, 0, SEEK_END));
}

static void log_line(const char *line)
{
    fprintf(stderr, "%s\n", line);
}

static void handle(request_t *request)
{
    if (strcmp(request->path, "/metrics") == 0) {
        server_stats_render(server, "millennium", &request->reply);
        reply_send(request, 200, REPLY_TEXT);
    } else if (strcmp(request->path, "/held") == 0) {
        mmpool_buf_printf(&request->reply, "%zu", mmpool_stats(request->pool).bytes_held);
        reply_send(request, 200, REPLY_TEXT);
    } else if (strcmp(request->path, "/cold") == 0) {
        mmpool_release_caches();
        reply_send(request, 200, NULL);
    } else if (strcmp(request->path, "/file") == 0) {
        send_file(request);
    } else if (strcmp(request->path, "/where") == 0) {
        where(request);
    } else {
        sample.handle(request);
    }
}

static int start(server_worker_t *worker, void *data, void **context)
{
    return server_worker_index(worker) == broken_worker ? -1 : sample.start(worker, data, context);
}

static int set_option(server_config_t *config, const char *name, const char *value, char *error)
{
    if (strcmp(name, "--listen") == 0) {
        config->listen = value;
    } else if (strcmp(name, "--workers") == 0) {
        config->workers = (unsigned)strtoul(value, NULL, 10);
    } else if (strcmp(name, "--access-log") == 0) {
        config->access_log = value;
    } else if (strcmp(name, "--broken-worker") == 0) {
        broken_worker = strtoul(value, NULL, 10);
    } else if (strcmp(name, "--limits") == 0) {
        return server_limits_parse(&config->limits, value, error);
    } else {
        return -1;
    }
    return 0;
}

static int serve(const server_config_t *config, char *error)
{
    server = server_create(config, error);
    if (server == NULL) {
        return -1;
    }
    printf("listening on http://%s\n", server_address(server));
    fflush(stdout);
    int status = server_run(server, error);
    server_destroy(server);
    mmpool_totals_t totals = mmpool_totals();
    if (totals.pools_created != totals.pools_destroyed) {
        snprintf(error, SERVER_ERROR_SIZE, "a pool was never destroyed");
        return -1;
    }
    return status;
}

int main(int argc, char **argv)
{
    char error[SERVER_ERROR_SIZE] = "unknown option";
    server_config_t config = server_config_default();
    config.listen = "127.0.0.1:0";
    config.app = sample = sample_app((size_t)64 << 20, 10000);
    config.app.handle = handle;
    config.app.start = start;
    config.app.log = log_line;
    int status = 0;
    for (int i = 1; i + 1 < argc && status == 0; i += 2) {
        status = set_option(&config, argv[i], argv[i + 1], error);
    }
    if (status < 0 || serve(&config, error) < 0) {
        fprintf(stderr, "%s\n", error);
        return 1;
    }
    return 0;
}
