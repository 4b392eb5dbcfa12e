/* Does COUNT of something whose cost for each must not depend on COUNT. */
#include <stdlib.h>
#include <string.h>

#include <mmpool/heap.h>
#include <mmpool/mmpool.h>
#include <mmpool/slab.h>

static int free_foreign(size_t count)
{
    mmpool_t *pool = mmpool_create();
    for (size_t i = 0; pool && i < count; i++) {
        if (!mmpool_alloc(pool, 5000)) {
            return 1;
        }
        mmpool_free_large(pool, &count);
    }
    return !pool;
}

static int dump_slab(size_t count, void **objects)
{
    mmpool_slab_t *slab = mmpool_slab_create(8, 1);
    for (size_t i = 0; slab && i < count; i++) {
        objects[i] = mmpool_slab_alloc(slab);
    }
    for (size_t i = 0; slab && i < count; i++) {
        mmpool_slab_free(slab, objects[i]);
    }
    return !slab || mmpool_slab_dump(slab, stdout) != 0;
}

static int pass_holes(size_t count, void **objects)
{
    mmpool_heap_t *heap = mmpool_heap_create(count * 200, MMPOOL_SEGREGATED_FIT);
    for (size_t i = 0; heap && i < count; i++) {
        objects[i] = mmpool_heap_alloc(heap, 16);
    }
    for (size_t i = 0; heap && i < count; i += 2) {
        mmpool_heap_free(heap, objects[i]);
        if (!mmpool_heap_alloc(heap, 100)) {
            return 1;
        }
    }
    return !heap;
}

int main(int argc, char **argv)
{
    static void *objects[10000];
    size_t count = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
    if (count == 0 || count > sizeof objects / sizeof objects[0]) {
        return 2;
    }
    if (strcmp(argv[1], "free_large") == 0) {
        return free_foreign(count);
    }
    return strcmp(argv[1], "slab_dump") == 0 ? dump_slab(count, objects)
                                             : pass_holes(count, objects);
}
