/* A zip archive, written from front to back so that it need not be held whole. libzip cannot: it
 * seeks in what it has written. One thread at a time. */
#ifndef REGISTRY_FILES_ZIP_WRITER_H
#define REGISTRY_FILES_ZIP_WRITER_H

#include <mmpool/buf.h>

typedef struct zip_writer zip_writer_t;

/* Starts an archive whose bytes are appended to `out`, which the caller may empty between calls.
 * All its memory is in `out`'s pool. Any failure, here or later, marks `out` as failed; the
 * functions below then do nothing, and accept the NULL that this may return. */
zip_writer_t *zip_writer_create(mmpool_buf_t *out);

/* Ends the present member, if any, and begins another. `name` must outlive the writer. */
void zip_writer_member(zip_writer_t *zip, const char *name);

/* Adds bytes to the present member. A member, and the archive, hold less than 4 GiB. */
void zip_writer_put(zip_writer_t *zip, const char *bytes, size_t length);

/* Ends the last member and the archive. */
void zip_writer_finish(zip_writer_t *zip);

#endif
