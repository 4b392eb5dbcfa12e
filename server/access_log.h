/*
 * The access log. Workers only copy lines into memory, and a thread of the log's own writes them
 * out, so a slow disk or a full pipe costs lines and never a loop's time.
 */
#ifndef SERVER_ACCESS_LOG_H
#define SERVER_ACCESS_LOG_H

#include "server/server.h"

typedef struct access_log access_log_t;

/* There is no place here for a query, a header or a body, which is where credentials travel. */
typedef struct {
    const struct sockaddr *peer;
    const char *time;
    const char *method;
    const char *path;
    int minor_version;
    int status;
    size_t body_bytes;
} access_entry_t;

/* Appends to `path`, or to standard error for "-". Returns NULL with one line in `error`. */
access_log_t *access_log_open(const char *path, char error[SERVER_ERROR_SIZE]);

/* Queues one line in the Common Log Format, or drops it if the writer is behind. Any thread. */
void access_log_add(access_log_t *log, const access_entry_t *entry);

/* How many lines have been lost. Any thread. */
uint64_t access_log_dropped(const access_log_t *log);

/* Writes what is queued, unless the reader of a pipe has stalled, and frees it. NULL is ignored. */
void access_log_close(access_log_t *log);

#endif
