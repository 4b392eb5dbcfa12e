/* Finds each peer's own malloc and free, so that one process can call all four. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

peer_t peers[PEER_COUNT] = {
    {.name = "glibc", .library = "libc.so"},
    {.name = "jemalloc", .library = "libjemalloc.so"},
    {.name = "mimalloc", .library = "libmimalloc.so"},
    {.name = "tcmalloc", .library = "libtcmalloc_minimal.so"},
};

/* A function that only that peer defines, which leads to its library whatever the version. */
static const char *const landmarks[PEER_COUNT] = {"gnu_get_libc_version", "mallocx", "mi_malloc",
                                                  "tc_malloc"};

static const char *library_of(const void *function)
{
    Dl_info info;
    if (!function || dladdr(function, &info) == 0) {
        die("a peer allocator is not linked");
    }
    return info.dli_fname;
}

static void *find_in(const peer_t *peer, void *library, const char *name)
{
    void *function = dlsym(library, name);
    if (!strstr(library_of(function), peer->library)) {
        die("a malloc is not from the library that it should be; is LD_PRELOAD set?");
    }
    return function;
}

void load_peers(void)
{
    /* APR, obstack, talloc and mmpool itself all draw on the process's malloc. */
    find_in(&peers[0], RTLD_DEFAULT, "malloc");
    for (size_t i = 0; i < PEER_COUNT; i++) {
        void *library = dlopen(library_of(dlsym(RTLD_DEFAULT, landmarks[i])), RTLD_NOW);
        if (!library) {
            die(dlerror());
        }
        *(void **)&peers[i].alloc = find_in(&peers[i], library, "malloc");
        *(void **)&peers[i].free = find_in(&peers[i], library, "free");
        *(void **)&peers[i].resize = find_in(&peers[i], library, "realloc");
        *(void **)&peers[i].usable_size = find_in(&peers[i], library, "malloc_usable_size");
    }
}

void add_peers(contender_t *contenders, workload_t run)
{
    for (size_t i = 0; i < PEER_COUNT; i++) {
        contenders[i] = (contender_t){.name = peers[i].name, .run = run, .argument = &peers[i]};
    }
}
