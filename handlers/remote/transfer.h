/* Transfers through libcurl. They block, so they belong in an errand's `run`. Whatever returns -1
 * has left its reason in the errand's `fault`. */
#ifndef HANDLERS_REMOTE_TRANSFER_H
#define HANDLERS_REMOTE_TRANSFER_H

#include <mmpool/buf.h>

#include "handlers/remote/errand.h"

typedef struct {
    const char *url;
    const char *ca_file;       /* authorities to trust in place of the system's; or NULL */
    const char *authorization; /* the header's value; or NULL */
    const char *form;          /* makes it a POST; or NULL */

    /* Results, in the errand's pool. */
    long status;
    const char *body; /* followed by a NUL */
    size_t length;
} fetch_t;

/* Readies the errand's handle for one transfer, which must end by the errand's deadline. */
MUST_CHECK int transfer_prepare(errand_t *errand, const char *url, const char *ca_file);

/* Makes the transfer that was prepared, and gives the server's last status. */
MUST_CHECK int transfer_perform(errand_t *errand, long *status);

/* One HTTP request, to a secure URL only, following no redirect. Any status is a success. */
MUST_CHECK int transfer_fetch(errand_t *errand, fetch_t *fetch);

#endif
