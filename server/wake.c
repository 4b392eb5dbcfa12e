/* A connection at rest has nothing in flight, and no memory for it. */
#include "server/connection.h"

const traffic_t connection_no_traffic;

int connection_wake(connection_t *connection)
{
    if (!connection_is_at_rest(connection)) {
        return 0;
    }
    traffic_t *traffic = MMPOOL_NEW(connection->pool, traffic_t);
    if (traffic == NULL) {
        return -1;
    }
    traffic->input.wide = connection->wide;
    connection->traffic = traffic;
    return 0;
}
