/* The heap as one malloc and one free per object, charged to the same budget by the same rule. */
#include <string.h>

#include "../heap_block.h"

typedef struct {
    _Alignas(MMPOOL_ALIGNMENT) mmpool_link_t link;
    size_t size;
} heap_header_t;

struct mmpool_heap {
    size_t capacity;
    size_t used_bytes;
    size_t live;
    mmpool_link_t objects;
    mmpool_owner_t owner;
};

static void heap_census(mmpool_owner_t *owner, mmpool_report_t *report)
{
    const mmpool_heap_t *heap = MMPOOL_CONTAINER(owner, mmpool_heap_t, owner);
    report->pointer = heap;
    report->objects = heap->live;
    report->bytes = heap->used_bytes;
}

mmpool_heap_t *mmpool_heap_create(size_t budget, mmpool_fit_t fit)
{
    size_t capacity = mmpool_heap_capacity(budget, fit);
    mmpool_heap_t *heap = capacity > 0 ? mmpool_system_alloc(sizeof *heap) : NULL;
    if (heap) {
        *heap = (mmpool_heap_t){.capacity = capacity};
        mmpool_list_init(&heap->objects);
        mmpool_owner_open(&heap->owner, "heap", heap_census);
    }
    return heap;
}

void mmpool_heap_destroy(mmpool_heap_t *heap)
{
    if (!heap) {
        return;
    }
    mmpool_owner_close(&heap->owner);
    for (mmpool_link_t *link = heap->objects.next; link != &heap->objects;) {
        heap_header_t *header = (heap_header_t *)link;
        link = link->next;
        mmpool_system_free(header, sizeof *header + header->size);
    }
    mmpool_system_free(heap, sizeof *heap);
}

void *mmpool_heap_alloc(mmpool_heap_t *heap, size_t size)
{
    size_t charge = mmpool_heap_block_size(size);
    if (charge > heap->capacity - heap->used_bytes) {
        return NULL;
    }
    heap_header_t *header = mmpool_system_alloc(sizeof *header + size);
    if (!header) {
        return NULL;
    }
    header->size = size;
    mmpool_list_append(&heap->objects, &header->link);
    heap->used_bytes += charge;
    heap->live++;
    return header + 1;
}

void mmpool_heap_free(mmpool_heap_t *heap, void *memory)
{
    if (memory) {
        heap_header_t *header = (heap_header_t *)memory - 1;
        mmpool_list_remove(&header->link);
        heap->used_bytes -= mmpool_heap_block_size(header->size);
        heap->live--;
        mmpool_system_free(header, sizeof *header + header->size);
    }
}

size_t mmpool_heap_usable_size(const mmpool_heap_t *heap, const void *memory)
{
    (void)heap;
    return memory ? ((const heap_header_t *)memory - 1)->size : 0;
}

void *mmpool_heap_resize(mmpool_heap_t *heap, void *memory, size_t size)
{
    if (!memory) {
        return mmpool_heap_alloc(heap, size);
    }
    heap_header_t *header = (heap_header_t *)memory - 1;
    size_t charge = mmpool_heap_block_size(header->size);
    if (size <= header->size) {
        heap->used_bytes -= charge - mmpool_heap_block_size(size);
        mmpool_count(&mmpool_thread()->bytes_held, size - header->size);
        header->size = size;
        return memory;
    }
    /* The old and the new are never charged together, as when a block grows in place. */
    heap->used_bytes -= charge;
    void *moved = mmpool_heap_alloc(heap, size);
    heap->used_bytes += charge;
    if (moved) {
        memcpy(moved, memory, header->size);
        mmpool_heap_free(heap, memory);
    }
    return moved;
}

mmpool_heap_stats_t mmpool_heap_stats(const mmpool_heap_t *heap)
{
    size_t rest = heap->capacity - heap->used_bytes;
    return (mmpool_heap_stats_t){heap->live, heap->used_bytes, rest > 0, rest, rest};
}

bool mmpool_heap_verify(const mmpool_heap_t *heap)
{
    size_t used_bytes = 0;
    for (mmpool_link_t *link = heap->objects.next; link != &heap->objects; link = link->next) {
        used_bytes += mmpool_heap_block_size(((heap_header_t *)link)->size);
    }
    return used_bytes == heap->used_bytes && used_bytes <= heap->capacity;
}

int mmpool_heap_dump(const mmpool_heap_t *heap, FILE *out)
{
    for (mmpool_link_t *link = heap->objects.next; link != &heap->objects; link = link->next) {
        heap_header_t *header = (heap_header_t *)link;
        fprintf(out, "%p %zu used\n", (void *)(header + 1), mmpool_heap_block_size(header->size));
    }
    return ferror(out) ? -1 : 0;
}
