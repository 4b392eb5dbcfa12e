#include "registry/files/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int spool_open(void)
{
    /* /tmp comes last because it is often in memory. */
    const char *folders[] = {getenv("TMPDIR"), "/var/tmp", "/tmp"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        int spool =
            folders[i] ? open(folders[i], O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600) : -1;
        if (spool >= 0) {
            return spool;
        }
    }
    return memfd_create("spool", MFD_CLOEXEC);
}

int spool_take(int spool, mmpool_buf_t *bytes)
{
    for (size_t at = 0; at < bytes->length;) {
        ssize_t written = write(spool, bytes->data + at, bytes->length - at);
        if (written < 0 && errno != EINTR) {
            return -1;
        }
        at += written > 0 ? (size_t)written : 0;
    }
    bytes->length = 0;
    return 0;
}
