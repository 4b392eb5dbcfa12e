/* What a server and its service manager tell each other, as in sd_notify(3) and sd_listen_fds(3).
 */
#ifndef CLI_NOTIFY_H
#define CLI_NOTIFY_H

#include "base/result.h"

/* Tells the socket named by $NOTIFY_SOCKET, if that is set, that the server is listening. Never
 * blocks. Returns 0, or -1 with errno set. */
MUST_CHECK int notify_ready(void);

/* The first descriptor that a manager passes. */
#define NOTIFY_FIRST_SOCKET 3

/* How many listening sockets the manager has passed to this very process. */
long notify_socket_count(void);

#endif
