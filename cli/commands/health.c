/* One request to a running server, so that a container needs no curl for its health check. */
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/listen.h"

#define TIMEOUT_SECONDS 5
#define STATUS_START (sizeof "HTTP/1.1 " - 1)
#define STATUS_END (STATUS_START + 3)

/* A server that listens on every address is asked on loopback. */
static const char *host_to_ask(const char *host)
{
    if (strcmp(host, "0.0.0.0") == 0) {
        return "127.0.0.1";
    }
    return strcmp(host, "::") == 0 ? "::1" : host;
}

/* A socket connected to the first address that answers, or -1 with errno set. */
static int connect_to_any(const struct addrinfo *address)
{
    const struct timeval timeout = {.tv_sec = TIMEOUT_SECONDS};
    for (; address; address = address->ai_next) {
        int fd = socket(address->ai_family, address->ai_socktype, address->ai_protocol);
        if (fd < 0) {
            continue;
        }
        if (setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout) == 0 &&
            setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout) == 0 &&
            connect(fd, address->ai_addr, address->ai_addrlen) == 0) {
            return fd;
        }
        int cause = errno;
        (void)close(fd);
        errno = cause;
    }
    return -1;
}

static int fail_unanswered(const char *listen)
{
    int cause = errno == EAGAIN || errno == EINPROGRESS ? ETIMEDOUT : errno;
    return cli_fail("no answer from %s: %s", listen, strerror(cause));
}

static int ask(int fd, const char *listen, const char *path)
{
    char text[1024];
    int length = snprintf(text, sizeof text,
                          "GET %s HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n", path);
    if (send(fd, text, (size_t)length, MSG_NOSIGNAL) != length) {
        return fail_unanswered(listen);
    }
    ssize_t received = recv(fd, text, sizeof text, MSG_WAITALL);
    if (received < 0) {
        return fail_unanswered(listen);
    }
    if ((size_t)received < STATUS_END || memcmp(text, "HTTP/1.", strlen("HTTP/1.")) != 0) {
        return cli_fail("%s did not answer in HTTP", listen);
    }
    if (memcmp(text + STATUS_START, "200", 3) != 0) {
        return cli_fail("%s answered %s with %.3s", listen, path, text + STATUS_START);
    }
    cli_print("ok");
    return CLI_OK;
}

static int run_health(cli_t *cli)
{
    listen_t listen;
    if (listen_read(cli, &listen) != CLI_OK) {
        return CLI_USAGE;
    }
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *addresses;
    int error = getaddrinfo(host_to_ask(listen.host), listen.port, &hints, &addresses);
    if (error) {
        return cli_fail("cannot find %s: %s", listen.text, gai_strerror(error));
    }
    int fd = connect_to_any(addresses);
    int status = fd < 0 ? fail_unanswered(listen.text)
                        : ask(fd, listen.text, cli_option(cli, "ready") ? "/readyz" : "/healthz");
    freeaddrinfo(addresses);
    if (fd >= 0) {
        (void)close(fd);
    }
    return status;
}

const cli_command_t health_command = {
    .name = "health",
    .summary = "ask a running server whether it is well",
    .details = "Succeeds if GET /healthz is answered with 200 within five seconds.",
    .options =
        (const cli_option_t[]){
            {"listen", "HOST:PORT", "as given to serve (default: 127.0.0.1:8080)", false},
            {"ready", NULL, "ask /readyz, which also needs the database to answer", false},
            {0},
        },
    .run = run_health,
};
