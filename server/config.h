/* Checking a server_config_t, and the one-line errors of start-up. */
#ifndef SERVER_CONFIG_H
#define SERVER_CONFIG_H

#include "base/result.h"
#include "server/server.h"

/* Returns 0 if a server can run with this configuration, or -1 with one line in `error`. */
MUST_CHECK int config_check(const server_config_t *config, char error[SERVER_ERROR_SIZE]);

/* Formats one line into `error` and returns -1. */
int config_error(char error[SERVER_ERROR_SIZE], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
