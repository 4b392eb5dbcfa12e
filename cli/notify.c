/* The protocols are one datagram and two variables, which is no reason to depend on libsystemd. */
#include "cli/notify.h"

#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define READY "READY=1"

static long number_in(const char *variable)
{
    const char *text = getenv(variable);
    char *end;
    long number = text ? strtol(text, &end, 10) : 0;
    return number > 0 && !*end ? number : 0;
}

long notify_socket_count(void)
{
    return number_in("LISTEN_PID") == getpid() ? number_in("LISTEN_FDS") : 0;
}

int notify_ready(void)
{
    const char *name = getenv("NOTIFY_SOCKET");
    if (!name || !*name) {
        return 0;
    }
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    size_t length = strlen(name);
    if (length >= sizeof address.sun_path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    memcpy(address.sun_path, name, length + 1);
    /* "@" stands for the NUL that begins a name in the abstract namespace. */
    if (name[0] == '@') {
        address.sun_path[0] = '\0';
    }

    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0) {
        return -1;
    }
    ssize_t sent = sendto(fd, READY, strlen(READY), 0, (const struct sockaddr *)&address,
                          (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length));
    int cause = errno;
    (void)close(fd);
    errno = cause;
    return sent < 0 ? -1 : 0;
}
