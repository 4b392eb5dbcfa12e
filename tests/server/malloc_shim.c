/*
 * Counts a process's allocations, and fails chosen ones. Load it with LD_PRELOAD, before any other
 * allocator, and name in MALLOC_SHIM_FILE a file of five 64-bit integers (see shim_t). The file is
 * mapped, so another process may read and set them at any time; malloc_shim.py does.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    _Atomic int64_t calls;     /* Of malloc, calloc, realloc and the aligned forms. */
    _Atomic int64_t live;      /* Allocations not yet freed. */
    _Atomic int64_t fail_from; /* A call fails if fail_from <= `calls` before it < fail_until. */
    _Atomic int64_t fail_until;
    _Atomic int64_t main_calls; /* Those of `calls` that the main thread made. */
} shim_t;

static shim_t unshared;
static shim_t *shim = &unshared;
/* Any other model may itself allocate on a thread's first use. */
static _Thread_local bool is_main __attribute__((tls_model("initial-exec")));

#define NEXT(function)                                                                             \
    static __typeof__(function) *next;                                                             \
    if (next == NULL) {                                                                            \
        *(void **)&next = dlsym(RTLD_NEXT, #function);                                             \
    }

__attribute__((constructor)) static void share_counters(void)
{
    is_main = true;
    const char *path = getenv("MALLOC_SHIM_FILE");
    int fd = path != NULL ? open(path, O_RDWR | O_CLOEXEC) : -1;
    if (fd < 0) {
        return;
    }
    void *mapped = mmap(NULL, sizeof *shim, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (mapped != MAP_FAILED) {
        shim = mapped;
    }
    close(fd);
}

static bool granted(void)
{
    int64_t call = shim->calls++;
    shim->main_calls += is_main;
    if (call >= shim->fail_from && call < shim->fail_until) {
        errno = ENOMEM;
        return false;
    }
    return true;
}

static void *counted(void *memory)
{
    shim->live += memory != NULL;
    return memory;
}

void *malloc(size_t size)
{
    NEXT(malloc)
    return granted() ? counted(next(size)) : NULL;
}

void *calloc(size_t count, size_t size)
{
    NEXT(calloc)
    return granted() ? counted(next(count, size)) : NULL;
}

void *aligned_alloc(size_t alignment, size_t size)
{
    NEXT(aligned_alloc)
    return granted() ? counted(next(alignment, size)) : NULL;
}

int posix_memalign(void **memory, size_t alignment, size_t size)
{
    NEXT(posix_memalign)
    int status = granted() ? next(memory, alignment, size) : ENOMEM;
    shim->live += status == 0;
    return status;
}

void *realloc(void *memory, size_t size)
{
    NEXT(realloc)
    if (!granted()) {
        return NULL;
    }
    bool fresh = memory == NULL;
    void *moved = next(memory, size);
    shim->live -= !fresh && size == 0 && moved == NULL;
    return fresh ? counted(moved) : moved;
}

void free(void *memory)
{
    NEXT(free)
    shim->live -= memory != NULL;
    next(memory);
}
