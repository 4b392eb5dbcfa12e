/* A connection's life: create a pool, make 48 small allocations, destroy it. */
#include <obstack.h>
#include <stdio.h>
#include <stdlib.h>

#include <apr_general.h>
#include <apr_pools.h>
#include <talloc.h>

#include <mmpool/mmpool.h>

#include "bench.h"

#define ALLOCATIONS 48
#define CONNECTIONS 10000

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free

/* Read at run time, so that no contender's sizes are folded into constants. */
static size_t sizes[ALLOCATIONS];

SPECIALISED double serve(void *(*create)(void), void *(*alloc)(void *pool, size_t size),
                         void (*destroy)(void *pool))
{
    double start = now_ns();
    for (int connection = 0; connection < CONNECTIONS; connection++) {
        void *pool = must(create());
        for (size_t i = 0; i < ALLOCATIONS; i++) {
            size_t size = sizes[i];
            touch(alloc(pool, size), size);
        }
        destroy(pool);
    }
    return (now_ns() - start) / CONNECTIONS;
}

static double run_peer(const void *argument)
{
    const peer_t peer = *(const peer_t *)argument;
    void *objects[ALLOCATIONS];
    double start = now_ns();
    for (int connection = 0; connection < CONNECTIONS; connection++) {
        for (size_t i = 0; i < ALLOCATIONS; i++) {
            size_t size = sizes[i];
            objects[i] = touch(peer.alloc(size), size);
        }
        for (size_t i = 0; i < ALLOCATIONS; i++) {
            peer.free(objects[i]);
        }
    }
    return (now_ns() - start) / CONNECTIONS;
}

static void *create_arena(void)
{
    return mmpool_create();
}

static void *alloc_packed(void *pool, size_t size)
{
    return mmpool_alloc(pool, size);
}

static void *alloc_aligned(void *pool, size_t size)
{
    return mmpool_alloc_aligned(pool, size, 8);
}

static void destroy_arena(void *pool)
{
    mmpool_destroy(pool);
}

static double run_packed(const void *unused)
{
    (void)unused;
    return serve(create_arena, alloc_packed, destroy_arena);
}

static double run_aligned(const void *unused)
{
    (void)unused;
    return serve(create_arena, alloc_aligned, destroy_arena);
}

/* A call that the compiler cannot see through, as one into a shared library is. */
static void *(*volatile const library_alloc)(mmpool_t *, size_t, size_t) = mmpool_alloc_aligned;

static void *alloc_out_of_line(void *pool, size_t size)
{
    return library_alloc(pool, size, 8);
}

static double run_out_of_line(const void *unused)
{
    (void)unused;
    return serve(create_arena, alloc_out_of_line, destroy_arena);
}

/* It has an allocator of its own without a mutex, which is APR's fastest arrangement. */
static apr_pool_t *apr_parent;

static void *create_apr(void)
{
    apr_pool_t *pool = NULL;
    return apr_pool_create(&pool, apr_parent) == APR_SUCCESS ? pool : NULL;
}

static void *alloc_apr(void *pool, size_t size)
{
    return apr_palloc(pool, size);
}

static void destroy_apr(void *pool)
{
    apr_pool_destroy(pool);
}

static double run_apr(const void *unused)
{
    (void)unused;
    if (apr_initialize() != APR_SUCCESS || apr_pool_create_unmanaged(&apr_parent) != APR_SUCCESS) {
        die("cannot start APR");
    }
    double time = serve(create_apr, alloc_apr, destroy_apr);
    apr_pool_destroy(apr_parent);
    apr_terminate();
    return time;
}

static void *create_obstack(void)
{
    static struct obstack stack;
    return obstack_init(&stack) ? &stack : NULL;
}

static void *alloc_obstack(void *pool, size_t size)
{
    return obstack_alloc((struct obstack *)pool, (int)size);
}

static void destroy_obstack(void *pool)
{
    obstack_free((struct obstack *)pool, NULL);
}

static double run_obstack(const void *unused)
{
    (void)unused;
    return serve(create_obstack, alloc_obstack, destroy_obstack);
}

/* A talloc pool big enough for every object and its header: talloc's fastest arrangement. */
static void *create_talloc(void)
{
    return talloc_pool(NULL, 8192);
}

static void *alloc_talloc(void *pool, size_t size)
{
    return talloc_size(pool, size);
}

static void destroy_talloc(void *pool)
{
    talloc_free(pool);
}

static double run_talloc(const void *unused)
{
    (void)unused;
    return serve(create_talloc, alloc_talloc, destroy_talloc);
}

/* The floor: no checks, and the pointer stays in a register. */
static double run_bump(const void *unused)
{
    (void)unused;
    static char block[MMPOOL_BLOCK_SIZE];
    double start = now_ns();
    for (int connection = 0; connection < CONNECTIONS; connection++) {
        char *next = block;
        for (size_t i = 0; i < ALLOCATIONS; i++) {
            size_t size = sizes[i];
            next = (char *)touch(next, size) + size;
        }
    }
    return (now_ns() - start) / CONNECTIONS;
}

void bench_connection(void)
{
    for (size_t i = 0; i < ALLOCATIONS; i++) {
        sizes[i] = request_sizes[i % REQUEST_SIZE_COUNT];
    }
    contender_t contenders[] = {
        {.name = "mmpool, aligned to 8", .run = run_aligned},
        {.name = "mmpool, aligned, out of line", .run = run_out_of_line},
        {.name = "mmpool, packed", .run = run_packed},
        [3 + PEER_COUNT] = {.name = "APR pool", .run = run_apr},
        {.name = "obstack", .run = run_obstack},
        {.name = "talloc pool", .run = run_talloc},
        {.name = "bare pointer bump", .run = run_bump},
    };
    add_peers(contenders + 3, run_peer);
    measure(contenders, COUNT(contenders));
    const contender_t *apr = &contenders[3 + PEER_COUNT];
    judge("A connection, aligned, inline", &contenders[0], apr, 3);
    judge("A connection, aligned, out of line", &contenders[1], apr, 1.2);
    judge("A connection, packed, inline", &contenders[2], apr, 0);
    printf("\nA connection: create, %d allocations, destroy\n\n"
           "| Allocator | ns | Times mmpool's | Spread |\n|---|--:|--:|--:|\n",
           ALLOCATIONS);
    for (const contender_t *each = contenders; each < contenders + COUNT(contenders); each++) {
        printf("| %s | %.1f | %.2f | %.0f%% |\n", each->name, each->median,
               each->median / contenders[0].median, 100 * each->spread);
    }
}
