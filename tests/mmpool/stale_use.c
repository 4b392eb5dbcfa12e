/*
 * Frees memory in the way that its argument names, then reads it: a bug that AddressSanitizer and
 * Memcheck must catch. With a second argument it reads before freeing, which they must allow.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mmpool/classes.h>
#include <mmpool/heap.h>
#include <mmpool/mmpool.h>
#include <mmpool/slab.h>
#include <mmpool/tree.h>

#define SIZE 40

static mmpool_t *pool;
static mmpool_slab_t *slab;
static mmpool_heap_t *heap;

static bool is(const char *way, const char *name)
{
    return strcmp(way, name) == 0;
}

static char *allocate(const char *way)
{
    if (is(way, "reset") || is(way, "destroy") || is(way, "large")) {
        return mmpool_alloc(pool, is(way, "large") ? 8192 : SIZE);
    }
    if (is(way, "slab")) {
        return mmpool_slab_alloc(slab);
    }
    if (is(way, "heap")) {
        return mmpool_heap_alloc(heap, SIZE);
    }
    return is(way, "tree") ? mmpool_tree_alloc(mmpool_tree_root(), SIZE) : mmpool_class_alloc(SIZE);
}

static void release(const char *way, char *memory)
{
    if (is(way, "reset")) {
        mmpool_reset(pool);
    } else if (is(way, "destroy")) {
        mmpool_destroy(pool);
        pool = mmpool_create();
        if (!pool) {
            exit(2);
        }
    } else if (is(way, "large")) {
        mmpool_free_large(pool, memory);
    } else if (is(way, "slab")) {
        mmpool_slab_free(slab, memory);
    } else if (is(way, "heap")) {
        mmpool_heap_free(heap, memory);
    } else if (is(way, "tree")) {
        mmpool_tree_free(memory);
    } else {
        mmpool_class_free(memory);
    }
}

int main(int argc, char **argv)
{
    pool = mmpool_create();
    slab = mmpool_slab_create(SIZE, 5);
    heap = mmpool_heap_create(4096, MMPOOL_FIRST_FIT);
    if (argc < 2 || !pool || !slab || !heap || mmpool_tree_init() != 0) {
        return 2;
    }
    bool stale = argc == 2;
    for (int round = 0; round < (stale ? 1 : 2); round++) {
        char *memory = allocate(argv[1]);
        if (!memory) {
            return 2;
        }
        memset(memory, 'a', SIZE);
        putchar(memory[0]);
        release(argv[1], memory);
        if (stale) {
            putchar(memory[0] == 'a' ? 'y' : 'n');
        }
    }
    mmpool_tree_finalize();
    mmpool_heap_destroy(heap);
    mmpool_slab_destroy(slab);
    mmpool_destroy(pool);
    return 0;
}
