/* Serves connections from an arena, or with the bare calls that its malloc back end stands for. */
#include <stdlib.h>
#include <string.h>

#include <mmpool/mmpool.h>

#define CONNECTIONS 5000
#define ALLOCATIONS 48

static volatile size_t sizes[ALLOCATIONS];

static void *used(char *memory)
{
    if (!memory) {
        exit(1);
    }
    *(volatile char *)memory = 1;
    return memory;
}

static void serve_from_arena(void)
{
    mmpool_t *pool = mmpool_create();
    if (!pool) {
        exit(1);
    }
    for (size_t i = 0; i < ALLOCATIONS; i++) {
        used(mmpool_alloc_aligned(pool, sizes[i], 8));
    }
    mmpool_destroy(pool);
}

static void serve_bare(void)
{
    void *objects[ALLOCATIONS];
    for (size_t i = 0; i < ALLOCATIONS; i++) {
        objects[i] = used(malloc(sizes[i]));
    }
    for (size_t i = 0; i < ALLOCATIONS; i++) {
        free(objects[i]);
    }
}

int main(int argc, char **argv)
{
    static const size_t request[] = {4, 7, 23, 56, 10, 60, 5, 80, 9, 100};
    for (size_t i = 0; i < ALLOCATIONS; i++) {
        sizes[i] = request[i % (sizeof request / sizeof request[0])];
    }
    void (*serve)(void) = argc == 2 && strcmp(argv[1], "bare") == 0 ? serve_bare : serve_from_arena;
    for (int i = 0; i < CONNECTIONS; i++) {
        serve();
    }
    return 0;
}
