/*
 * A connection, from bytes to reply. Each input is served three times over a socket pair: whole;
 * split at random, which must give the same replies; and with a mishap, which must leak nothing.
 */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <mmpool/check.h>

#include "server/worker.h"
#include "tests/server/sample_routes.h"

typedef enum {
    WHOLE,
    SPLIT,
    SHORT_OF_MEMORY,
    HANG_UP,
    STOP
} manner_t;

static server_t *server;
static server_worker_t *worker;
static uint64_t random_state;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition) {
        abort();
    }
}

static size_t random_below(size_t limit)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(random_state >> 33) % limit;
}

static bool sometimes_refuse(size_t size, void *context)
{
    (void)size;
    (void)context;
    return random_below(4) > 0;
}

/* A worker that never listens, and with limits that short inputs can reach. */
static void set_up(void)
{
    char error[SERVER_ERROR_SIZE];
    server_config_t config = server_config_default();
    config.app = sample_app(20000, 0);
    require(server_limits_parse(&config.limits,
                                "target_bytes=200,head_bytes=2500,header_count=12,body_bytes=3000",
                                error) == 0);
    server = calloc(1, sizeof *server + sizeof *worker);
    require(server != NULL);
    server->connection_cap = 1;
    server->worker_count = 1;
    worker = server->workers;
    require(worker_init(worker, server, &config, socket(AF_UNIX, SOCK_STREAM, 0)) == 0);
    require(config.app.start(worker, NULL, &worker->context) == 0);
    signal(SIGPIPE, SIG_IGN);
}

static connection_t *connect_pair(int *client)
{
    int pair[2];
    int small = 4096;
    require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, pair) == 0);
    require(setsockopt(pair[1], SOL_SOCKET, SO_SNDBUF, &small, sizeof small) == 0);
    connection_t *connection = connection_create(worker, pair[1], &(address_t){0});
    require(connection != NULL);
    *client = pair[0];
    return connection;
}

static void collect(int client, mmpool_buf_t *replies)
{
    char bytes[16384];
    for (ssize_t length; (length = read(client, bytes, sizeof bytes)) > 0;) {
        if (replies != NULL) {
            mmpool_buf_append(replies, bytes, (size_t)length);
        }
    }
}

static size_t next_length(manner_t manner, size_t left)
{
    if (manner == WHOLE) {
        return left;
    }
    return 1 + random_below(random_below(2) == 0 && left > 4 ? 4 : left);
}

static void converse(const uint8_t *data, size_t size, manner_t manner, mmpool_buf_t *replies)
{
    int client;
    connection_t *connection = connect_pair(&client);
    mmpool_set_gate(manner == SHORT_OF_MEMORY ? sometimes_refuse : NULL, NULL);
    connection_start(connection);
    size_t end = manner >= HANG_UP ? random_below(size + 1) : size;
    for (size_t sent = 0; sent < end && !LIST_EMPTY(&worker->connections);) {
        ssize_t length = write(client, data + sent, next_length(manner, end - sent));
        sent += length > 0 ? (size_t)length : 0;
        uv_run(&worker->loop, UV_RUN_NOWAIT);
        if (random_below(2) == 0) {
            collect(client, replies);
        }
    }
    if (manner == STOP && !LIST_EMPTY(&worker->connections)) {
        worker->stopping = true;
        connection_stop(connection);
    }
    shutdown(client, manner == HANG_UP ? SHUT_RDWR : SHUT_WR);
    while (!LIST_EMPTY(&worker->connections)) {
        uv_run(&worker->loop, UV_RUN_NOWAIT);
        collect(client, replies);
    }
    collect(client, replies);
    close(client);
    worker->stopping = false;
    mmpool_set_gate(NULL, NULL);
}

static void blank_dates(mmpool_buf_t *replies)
{
    static const char name[] = "\r\nDate: ";
    char *at = mmpool_buf_string(replies);
    require(at != NULL);
    const char *end = at + replies->length;
    while ((at = memmem(at, (size_t)(end - at), name, sizeof name - 1)) != NULL) {
        at += sizeof name - 1;
        for (size_t i = 0; i < DATE_HTTP_LENGTH && at + i < end && at[i] != '\r'; i++) {
            at[i] = '-';
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (server == NULL) {
        set_up();
    }
    random_state = size;
    for (size_t i = 0; i < size; i++) {
        random_state = random_state * 31 + data[i];
    }
    mmpool_t *pool = mmpool_create();
    require(pool != NULL);
    mmpool_buf_t replies[2];
    for (manner_t manner = WHOLE; manner <= SPLIT; manner++) {
        mmpool_buf_init(&replies[manner], pool);
        converse(data, size, manner, &replies[manner]);
        blank_dates(&replies[manner]);
    }
    require(replies[WHOLE].length == replies[SPLIT].length &&
            memcmp(replies[WHOLE].data, replies[SPLIT].data, replies[WHOLE].length) == 0);
    require(replies[WHOLE].length == 0 || strncmp(replies[WHOLE].data, "HTTP/1.1 ", 9) == 0);
    mmpool_destroy(pool);

    converse(data, size, (manner_t)(SHORT_OF_MEMORY + random_below(3)), NULL);
    mmpool_totals_t totals = mmpool_totals();
    require(totals.pools_created == totals.pools_destroyed);
    return 0;
}
