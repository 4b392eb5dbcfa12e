/* The --listen option, which serve and health share. */
#ifndef CLI_LISTEN_H
#define CLI_LISTEN_H

#include <netdb.h>

#include "base/result.h"
#include "cli/cli.h"

typedef struct {
    const char *text; /* as given, or the default; it lasts as long as the process */
    char host[NI_MAXHOST];
    const char *port;
} listen_t;

/* Returns CLI_OK, or says what is wrong and returns CLI_USAGE. */
MUST_CHECK int listen_read(const cli_t *cli, listen_t *listen);

#endif
