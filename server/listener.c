#include "server/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/config.h"

/* The kernel cuts this down to its own maximum. */
#define BACKLOG 65535

/* What the kernel may hold for a client that is not reading, beyond what is in flight. */
#define UNSENT_BYTES 131072

#define MOST_DESCRIPTORS (1 << 20)

void address_unmap(address_t *address)
{
    if (address->any.sa_family == AF_INET6 && IN6_IS_ADDR_V4MAPPED(&address->v6.sin6_addr)) {
        struct sockaddr_in plain = {.sin_family = AF_INET, .sin_port = address->v6.sin6_port};
        memcpy(&plain.sin_addr, &address->v6.sin6_addr.s6_addr[12], sizeof plain.sin_addr);
        address->v4 = plain;
    }
}

static bool is_port(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= 5 && text[digits] == '\0' && strtol(text, NULL, 10) <= 65535;
}

const char *listener_split_address(const char *where, char host[NI_MAXHOST])
{
    const char *colon = strrchr(where, ':');
    if (colon == NULL || !is_port(colon + 1)) {
        return NULL;
    }
    size_t length = (size_t)(colon - where);
    if (length > 2 && where[0] == '[' && colon[-1] == ']') {
        where++;
        length -= 2;
    } else if (strcspn(where, ":[]") != length) {
        return NULL;
    }
    if (length == 0 || length >= NI_MAXHOST) {
        return NULL;
    }
    memcpy(host, where, length);
    host[length] = '\0';
    return colon + 1;
}

static int resolve(const char *where, address_t *address, char error[SERVER_ERROR_SIZE])
{
    char host[NI_MAXHOST];
    const char *port = listener_split_address(where, host);
    if (port == NULL) {
        return config_error(error,
                            "cannot listen on \"%s\": expected HOST:PORT, such as "
                            "127.0.0.1:8080 or [::1]:8080",
                            where);
    }
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found;
    int status = getaddrinfo(host, port, &hints, &found);
    if (status != 0) {
        return config_error(error, "cannot listen on %s: %s", where, gai_strerror(status));
    }
    /* For a name with both kinds of address, such as localhost, more clients can reach IPv4. */
    for (const struct addrinfo *each = found; each != NULL; each = each->ai_next) {
        if (each == found || (each->ai_family == AF_INET && address->any.sa_family != AF_INET)) {
            memcpy(address, each->ai_addr, each->ai_addrlen);
        }
    }
    freeaddrinfo(found);
    return 0;
}

static int set_option(int fd, int level, int name, int value)
{
    return setsockopt(fd, level, name, &value, sizeof value);
}

/* Accepted sockets inherit the TCP options, which saves two system calls on each. */
static int set_tcp_options(int fd)
{
    if (set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1) < 0) {
        return -1;
    }
    return set_option(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, UNSENT_BYTES);
}

static int set_options(int fd, int family, bool shared)
{
    if (set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1) < 0 || set_tcp_options(fd) < 0) {
        return -1;
    }
    if (family == AF_INET6 && set_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0) < 0) {
        return -1;
    }
    return shared ? set_option(fd, SOL_SOCKET, SO_REUSEPORT, 1) : 0;
}

/* Returns a listening socket and stores the port it got in `address`, or returns -errno. */
static int listen_on(address_t *address, bool shared)
{
    int family = address->any.sa_family;
    int fd = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0) {
        return -errno;
    }
    socklen_t size = family == AF_INET ? sizeof address->v4 : sizeof address->v6;
    if (set_options(fd, family, shared) < 0 || bind(fd, &address->any, size) < 0 ||
        listen(fd, BACKLOG) < 0 || getsockname(fd, &address->any, &size) < 0) {
        int cause = errno;
        close(fd);
        return -cause;
    }
    return fd;
}

/*
 * The first socket takes the port exclusively, and only then offers to share it. So it fails when
 * any other server has the port, even one whose own workers share it, with no gap for a race.
 */
static int listen_shared(address_t *address, int *sockets, unsigned count)
{
    for (unsigned opened = 0; opened < count; opened++) {
        int result;
        if (opened == 1 && set_option(sockets[0], SOL_SOCKET, SO_REUSEPORT, 1) < 0) {
            result = -errno;
        } else {
            result = listen_on(address, opened > 0);
        }
        if (result < 0) {
            while (opened > 0) {
                close(sockets[--opened]);
            }
            return result;
        }
        sockets[opened] = result;
    }
    return 0;
}

static void name_address(const address_t *address, char text[ADDRESS_TEXT_SIZE])
{
    char host[INET6_ADDRSTRLEN] = "";
    if (address->any.sa_family == AF_INET) {
        uv_ip4_name(&address->v4, host, sizeof host);
        snprintf(text, ADDRESS_TEXT_SIZE, "%s:%u", host, ntohs(address->v4.sin_port));
    } else {
        uv_ip6_name(&address->v6, host, sizeof host);
        snprintf(text, ADDRESS_TEXT_SIZE, "[%s]:%u", host, ntohs(address->v6.sin6_port));
    }
}

int listener_open(const char *where, int *sockets, unsigned count, char bound[ADDRESS_TEXT_SIZE],
                  char error[SERVER_ERROR_SIZE])
{
    address_t address = {0};
    if (resolve(where, &address, error) < 0) {
        return -1;
    }
    int status = listen_shared(&address, sockets, count);
    if (status < 0) {
        return config_error(error, "cannot listen on %s: %s", where, uv_strerror(status));
    }
    name_address(&address, bound);
    return 0;
}

int listener_adopt(int fd, int *sockets, unsigned count, char bound[ADDRESS_TEXT_SIZE],
                   char error[SERVER_ERROR_SIZE])
{
    address_t address = {0};
    socklen_t size = sizeof address;
    int listening = 0;
    socklen_t flag_size = sizeof listening;
    if (getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &listening, &flag_size) < 0 || !listening ||
        getsockname(fd, &address.any, &size) < 0 || set_tcp_options(fd) < 0) {
        return config_error(error, "the socket that was passed in is not a listening TCP socket");
    }
    /* uv_poll_init() makes it non-blocking. */
    for (unsigned copied = 0; copied < count; copied++) {
        sockets[copied] = fcntl(fd, F_DUPFD_CLOEXEC, 0);
        if (sockets[copied] < 0) {
            int status = -errno;
            while (copied > 0) {
                close(sockets[--copied]);
            }
            return config_error(error, "cannot share the socket: %s", uv_strerror(status));
        }
    }
    name_address(&address, bound);
    return 0;
}

size_t listener_raise_descriptor_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) < 0) {
        return FD_SETSIZE;
    }
    struct rlimit raised = limit;
    raised.rlim_cur = limit.rlim_max < MOST_DESCRIPTORS ? limit.rlim_max : MOST_DESCRIPTORS;
    if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_NOFILE, &raised) == 0) {
        return raised.rlim_cur;
    }
    return limit.rlim_cur < MOST_DESCRIPTORS ? limit.rlim_cur : MOST_DESCRIPTORS;
}
