/* A disk that fails on demand, for LD_PRELOAD. The file named by BAD_DISK says how:
 *
 *   full  writes fail with ENOSPC
 *   sync  writes succeed and syncs fail with EIO
 *   dead  as `sync`, and once a sync has failed, writes fail too
 *
 * While there is no such file the disk works. SQLite writes with pwrite64, and nothing else does.
 */
#include <dlfcn.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static atomic_bool died;

static bool fault_is(const char *wanted)
{
    char fault[8] = "";
    const char *path = getenv("BAD_DISK");
    FILE *file = path ? fopen(path, "re") : NULL;
    if (!file) {
        return false;
    }
    bool found = fgets(fault, sizeof fault, file) && strcmp(fault, wanted) == 0;
    fclose(file);
    return found;
}

ssize_t pwrite64(int descriptor, const void *bytes, size_t size, off64_t offset)
{
    ssize_t (*real)(int, const void *, size_t, off64_t) = dlsym(RTLD_NEXT, "pwrite64");
    bool full = fault_is("full");
    if (full || (died && fault_is("dead"))) {
        errno = full ? ENOSPC : EIO;
        return -1;
    }
    return real(descriptor, bytes, size, offset);
}

static int sync_with(const char *name, int descriptor)
{
    int (*real)(int) = dlsym(RTLD_NEXT, name);
    died = fault_is("dead");
    if (died || fault_is("sync")) {
        errno = EIO;
        return -1;
    }
    return real(descriptor);
}

int fsync(int descriptor)
{
    return sync_with("fsync", descriptor);
}

int fdatasync(int descriptor)
{
    return sync_with("fdatasync", descriptor);
}
