/*
 * A block is  [tag] [memory ...] [tag]  where a tag is the block's size with a used flag, and a
 * free block's memory starts with its two links. Used tags of size 0 fence the region at both ends.
 * Everything but the callers' memory is poisoned, so all of it goes through peek and poke.
 */
#include "heap_block.h"

#include <assert.h>

#define TAG ((size_t)8)
#define USED ((size_t)1)

struct mmpool_heap {
    char *start; /* the first block */
    size_t capacity;
    char *first_free;
    char *last_free;
    size_t live;
    mmpool_fit_t fit;
    mmpool_owner_t owner;
};

static size_t tag_at(const char *place)
{
    size_t tag;
    mmpool_peek(&tag, place);
    return tag;
}

static size_t size_of(const char *block)
{
    return tag_at(block) & ~USED;
}

static bool is_used(const char *block)
{
    return (tag_at(block) & USED) != 0;
}

static void set_tags(char *block, size_t size, size_t used)
{
    assert(size >= MMPOOL_HEAP_MIN_BLOCK && size % MMPOOL_ALIGNMENT == 0);
    size_t tag = size | used;
    mmpool_poke(block, &tag);
    mmpool_poke(block + size - TAG, &tag);
}

static char *next_free(const char *block)
{
    return mmpool_next_free(block + TAG);
}

static char *previous_free(const char *block)
{
    return mmpool_next_free(block + 2 * TAG);
}

/* Makes two free blocks adjacent on the list. NULL stands for the list's end. */
static void join(mmpool_heap_t *heap, char *previous, char *next)
{
    assert(!previous || !next || previous + size_of(previous) < next); /* in order, and merged */
    if (previous) {
        mmpool_set_next_free(previous + TAG, next);
    } else {
        heap->first_free = next;
    }
    if (next) {
        mmpool_set_next_free(next + 2 * TAG, previous);
    } else {
        heap->last_free = previous;
    }
}

static void put_between(mmpool_heap_t *heap, char *previous, char *block, size_t size, char *next)
{
    assert(block >= heap->start && size <= (size_t)(heap->start + heap->capacity - block));
    set_tags(block, size, 0);
    join(heap, previous, block);
    join(heap, block, next);
}

static void census(mmpool_owner_t *owner, mmpool_report_t *report)
{
    const mmpool_heap_t *heap = MMPOOL_CONTAINER(owner, mmpool_heap_t, owner);
    report->pointer = heap;
    report->objects = heap->live;
    report->bytes = mmpool_heap_stats(heap).used_bytes;
}

mmpool_heap_t *mmpool_heap_create(size_t budget, mmpool_fit_t fit)
{
    size_t capacity = mmpool_heap_capacity(budget, fit);
    mmpool_heap_t *heap = capacity > 0 ? mmpool_system_alloc(sizeof *heap) : NULL;
    if (!heap) {
        return NULL;
    }
    char *region = mmpool_system_map(capacity + 2 * TAG);
    if (!region) {
        mmpool_system_free(heap, sizeof *heap);
        return NULL;
    }
    *heap = (mmpool_heap_t){.start = region + TAG, .capacity = capacity, .fit = fit};
    size_t fence = USED;
    mmpool_mark(heap->start, capacity, MMPOOL_POISONED);
    mmpool_poke(region, &fence);
    mmpool_poke(heap->start + capacity, &fence);
    put_between(heap, NULL, heap->start, capacity, NULL);
    mmpool_owner_open(&heap->owner, "heap", census);
    return heap;
}

void mmpool_heap_destroy(mmpool_heap_t *heap)
{
    if (heap) {
        mmpool_owner_close(&heap->owner);
        mmpool_guard_release_all(&heap->owner);
        mmpool_system_unmap(heap->start - TAG, heap->capacity + 2 * TAG);
        mmpool_system_free(heap, sizeof *heap);
    }
}

static char *find_fit(const mmpool_heap_t *heap, size_t wanted)
{
    char *best = NULL;
    size_t best_size = SIZE_MAX;
    for (char *block = heap->first_free; block; block = next_free(block)) {
        size_t size = size_of(block);
        if (size >= wanted && size < best_size) {
            if (heap->fit == MMPOOL_FIRST_FIT || size == wanted) {
                return block;
            }
            best = block;
            best_size = size;
        }
    }
    return best;
}

/*
 * Returns the first free block above a used one, or NULL. The walk up through the neighbours is
 * short when the heap has many holes and the walk along the list when it has few, so they race.
 */
static char *free_block_above(const mmpool_heap_t *heap, char *block)
{
    char *neighbour = block;
    char *listed = heap->first_free;
    while (listed && listed < block) {
        listed = next_free(listed);
        neighbour += size_of(neighbour);
        if (size_of(neighbour) == 0) {
            return NULL;
        }
        if (!is_used(neighbour)) {
            return neighbour;
        }
    }
    return listed;
}

static void release(mmpool_heap_t *heap, char *block)
{
    size_t size = size_of(block);
    assert(heap->live > 0 && is_used(block) && tag_at(block + size - TAG) == tag_at(block));
    mmpool_mark(block, size, MMPOOL_POISONED);
    char *next = free_block_above(heap, block);
    char *previous = next ? previous_free(next) : heap->last_free;
    if (next == block + size) {
        size += size_of(next);
        next = next_free(next);
    }
    size_t footer_below = tag_at(block - TAG);
    if ((footer_below & USED) == 0) {
        block -= footer_below;
        size += footer_below;
        previous = previous_free(block);
    }
    put_between(heap, previous, block, size, next);
    heap->live--;
}

void *mmpool_heap_alloc(mmpool_heap_t *heap, size_t size)
{
    size_t wanted = mmpool_heap_block_size(size);
    char *block = find_fit(heap, wanted);
    if (!block) {
        return NULL;
    }
    assert(!is_used(block) && is_used(block - TAG) && is_used(block + size_of(block)));
    size_t rest = size_of(block) - wanted;
    if (rest >= MMPOOL_HEAP_MIN_BLOCK) {
        put_between(heap, previous_free(block), block + wanted, rest, next_free(block));
    } else {
        join(heap, previous_free(block), next_free(block));
        wanted += rest;
    }
    set_tags(block, wanted, USED);
    heap->live++;
    mmpool_mark(block + TAG, size, MMPOOL_FRESH);
    if (!mmpool_guard_track(&heap->owner, block + TAG, size)) {
        release(heap, block);
        return NULL;
    }
    return block + TAG;
}

void mmpool_heap_free(mmpool_heap_t *heap, void *memory)
{
    if (memory && mmpool_guard_release(&heap->owner, memory)) {
        release(heap, (char *)memory - TAG);
    }
}

mmpool_heap_stats_t mmpool_heap_stats(const mmpool_heap_t *heap)
{
    mmpool_heap_stats_t stats = {.live = heap->live};
    for (const char *block = heap->first_free; block; block = next_free(block)) {
        size_t size = size_of(block);
        stats.free_blocks++;
        stats.free_bytes += size;
        stats.largest_free = size > stats.largest_free ? size : stats.largest_free;
    }
    stats.used_bytes = heap->capacity - stats.free_bytes;
    return stats;
}

static bool well_formed(const mmpool_heap_t *heap, const char *block)
{
    size_t size = size_of(block);
    return size >= MMPOOL_HEAP_MIN_BLOCK && size % MMPOOL_ALIGNMENT == 0 &&
           size <= (size_t)(heap->start + heap->capacity - block) &&
           tag_at(block + size - TAG) == tag_at(block);
}

bool mmpool_heap_verify(const mmpool_heap_t *heap)
{
    const char *expected = heap->first_free;
    const char *previous = NULL;
    size_t live = 0;
    for (const char *block = heap->start; block < heap->start + heap->capacity;
         block += size_of(block)) {
        if (!well_formed(heap, block)) {
            return false;
        }
        if (is_used(block)) {
            live++;
            continue;
        }
        if (block != expected || previous_free(block) != previous || !is_used(block - TAG)) {
            return false;
        }
        previous = block;
        expected = next_free(block);
    }
    return !expected && previous == heap->last_free && live == heap->live;
}

int mmpool_heap_dump(const mmpool_heap_t *heap, FILE *out)
{
    for (const char *block = heap->start; block < heap->start + heap->capacity;
         block += size_of(block)) {
        if (!well_formed(heap, block)) {
            fprintf(out, "%p damaged\n", (const void *)(block + TAG));
            break;
        }
        fprintf(out, "%p %zu %s\n", (const void *)(block + TAG), size_of(block),
                is_used(block) ? "used" : "free");
    }
    return ferror(out) ? -1 : 0;
}
