/* Listening sockets, socket addresses and the descriptor limit. */
#ifndef SERVER_LISTENER_H
#define SERVER_LISTENER_H

#include <netdb.h>
#include <netinet/in.h>

#include "base/result.h"
#include "server/server.h"

/* Room for "[IPV6]:PORT". */
#define ADDRESS_TEXT_SIZE (INET6_ADDRSTRLEN + 8)

typedef union {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} address_t;

/* Turns the form in which an IPv6 listener reports an IPv4 client into plain IPv4. */
void address_unmap(address_t *address);

/* Copies the host out of HOST:PORT or [IPV6]:PORT. Returns the port, or NULL for any other form. */
const char *listener_split_address(const char *where, char host[NI_MAXHOST]);

/*
 * Opens `count` non-blocking sockets that listen on the same HOST:PORT, and writes the address they
 * got to `bound`. Returns 0, or -1 with one line in `error` and nothing left open.
 */
MUST_CHECK int listener_open(const char *where, int *sockets, unsigned count,
                             char bound[ADDRESS_TEXT_SIZE], char error[SERVER_ERROR_SIZE]);

/* The same for `count` copies of a TCP socket that already listens. It stays the caller's. */
MUST_CHECK int listener_adopt(int fd, int *sockets, unsigned count, char bound[ADDRESS_TEXT_SIZE],
                              char error[SERVER_ERROR_SIZE]);

/* Raises the process's descriptor limit as far as it may go, and returns it. */
size_t listener_raise_descriptor_limit(void);

#endif
