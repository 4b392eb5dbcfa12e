/* Start-up notification for a service manager, as in sd_notify(3). */
#ifndef CLI_NOTIFY_H
#define CLI_NOTIFY_H

#include "base/result.h"

/* Tells the socket named by $NOTIFY_SOCKET, if that is set, that the server is listening. Never
 * blocks. Returns 0, or -1 with errno set. */
MUST_CHECK int notify_ready(void);

#endif
