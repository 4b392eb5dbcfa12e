/* A file with no name, for bytes too many to keep in memory. It goes when it is closed, even by a
 * crash. These block. */
#ifndef REGISTRY_FILES_SPOOL_H
#define REGISTRY_FILES_SPOOL_H

#include <mmpool/buf.h>

#include "base/result.h"

/* A descriptor to read and write, in $TMPDIR, /var/tmp or /tmp, or failing those in memory.
 * Returns -1 with errno set. */
MUST_CHECK int spool_open(void);

/* Moves what the buffer holds to the end of the file. Returns 0, or -1 with errno set. */
MUST_CHECK int spool_take(int spool, mmpool_buf_t *bytes);

#endif
