/* Keeps the only pointers to malloc's memory in mapped regions; with an argument, loses them. */
#include <stdlib.h>

#include <mmpool/heap.h>
#include <mmpool/slab.h>

int main(int argc, char **argv)
{
    (void)argv;
    mmpool_heap_t *heap = mmpool_heap_create(4096, MMPOOL_FIRST_FIT);
    mmpool_slab_t *slab = mmpool_slab_create_bounded(sizeof(void *), 20);
    for (int i = 0; heap && slab && i < 20; i++) {
        void **place = i % 2 ? mmpool_heap_alloc(heap, sizeof *place) : mmpool_slab_alloc(slab);
        if (place) {
            *place = malloc(100);
        }
    }
    if (argc > 1) {
        mmpool_heap_destroy(heap);
    }
    return 0;
}
