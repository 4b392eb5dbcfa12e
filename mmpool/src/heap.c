/*
 * A block is  [tag] [memory ...] [tag]  where a tag is the block's size with a used flag, and a
 * free block's memory starts with its two links. Used tags of size 0 fence the region at both ends.
 * Everything but the callers' memory is poisoned, so all of it goes through peek and poke.
 */
#include "heap_block.h"

#include <assert.h>
#include <string.h>

#include "heap_bins.h"

struct mmpool_heap {
    char *start; /* the first block */
    size_t capacity;
    char *first_free;
    char *last_free;
    size_t live;
    bins_t *bins; /* with the segregated placement, in place of the list */
    mmpool_fit_t fit;
    mmpool_owner_t owner;
};

static size_t tag_at(const char *place)
{
    return load_tag(place, true);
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
    store_tags(block, size, used, true);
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

static void heap_census(mmpool_owner_t *owner, mmpool_report_t *report)
{
    const mmpool_heap_t *heap = MMPOOL_CONTAINER(owner, mmpool_heap_t, owner);
    report->pointer = heap;
    report->objects = heap->live;
    report->bytes = mmpool_heap_stats(heap).used_bytes;
}

/* A heap's bins follow its struct. */
static size_t struct_size(size_t capacity, mmpool_fit_t fit)
{
    size_t bins = sizeof(bins_t) + (bin_of(capacity) + 1) * sizeof(char *);
    return sizeof(mmpool_heap_t) + (fit == MMPOOL_SEGREGATED_FIT ? bins : 0);
}

mmpool_heap_t *mmpool_heap_create(size_t budget, mmpool_fit_t fit)
{
    size_t capacity = mmpool_heap_capacity(budget, fit);
    mmpool_heap_t *heap = capacity > 0 ? mmpool_system_alloc(struct_size(capacity, fit)) : NULL;
    if (!heap) {
        return NULL;
    }
    char *region = mmpool_system_map(capacity + 2 * TAG);
    if (!region) {
        mmpool_system_free(heap, struct_size(capacity, fit));
        return NULL;
    }
    *heap = (mmpool_heap_t){.start = region + TAG, .capacity = capacity, .fit = fit};
    size_t fence = USED;
    mmpool_allow(heap->start, capacity, MMPOOL_POISONED);
    mmpool_poke(region, &fence);
    mmpool_poke(heap->start + capacity, &fence);
    if (fit == MMPOOL_SEGREGATED_FIT) {
        heap->bins = memset(heap + 1, 0, struct_size(capacity, fit) - sizeof *heap);
        heap->bins->count = bin_of(capacity) + 1;
        bins_add(heap->bins, heap->start, capacity, true);
    } else {
        put_between(heap, NULL, heap->start, capacity, NULL);
    }
    mmpool_owner_open(&heap->owner, "heap", heap_census);
    return heap;
}

void mmpool_heap_destroy(mmpool_heap_t *heap)
{
    if (heap) {
        mmpool_owner_close(&heap->owner);
        mmpool_guard_release_all(&heap->owner);
        mmpool_system_unmap(heap->start - TAG, heap->capacity + 2 * TAG);
        mmpool_system_free(heap, struct_size(heap->capacity, heap->fit));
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
    mmpool_allow(block, size, MMPOOL_POISONED);
    heap->live--;
    if (heap->bins) {
        bins_release(heap->bins, block, true);
        return;
    }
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
}

/* Takes a free block for use, less what it can spare beyond `wanted`. Returns the size taken. */
static size_t take_block(mmpool_heap_t *heap, char *block, size_t wanted)
{
    assert(!is_used(block) && is_used(block - TAG) && is_used(block + size_of(block)));
    if (heap->bins) {
        return bins_take(heap->bins, block, wanted, true);
    }
    size_t rest = size_of(block) - wanted;
    if (rest < MMPOOL_HEAP_MIN_BLOCK) {
        join(heap, previous_free(block), next_free(block));
        return wanted + rest;
    }
    put_between(heap, previous_free(block), block + wanted, rest, next_free(block));
    return wanted;
}

static MMPOOL_NOINLINE void *place_slow(mmpool_heap_t *heap, size_t size)
{
    size_t wanted = mmpool_heap_block_size(size);
    char *block = heap->bins ? bins_find(heap->bins, wanted, true) : find_fit(heap, wanted);
    if (!block) {
        return NULL;
    }
    set_tags(block, take_block(heap, block, wanted), USED);
    heap->live++;
    mmpool_allow(block + TAG, size, MMPOOL_FRESH);
    if (!mmpool_guard_track(&heap->owner, block + TAG, size)) {
        release(heap, block);
        return NULL;
    }
    return block + TAG;
}

void *mmpool_heap_alloc(mmpool_heap_t *heap, size_t size)
{
    bins_t *bins = heap->bins;
    if (!bins || mmpool_watched) {
        return place_slow(heap, size);
    }
    size_t wanted = mmpool_heap_block_size(size);
    char *block = bins_find(bins, wanted, false);
    if (!block) {
        return NULL;
    }
    heap->live++;
    store_tags(block, bins_take(bins, block, wanted, false), USED, false);
    return block + TAG;
}

void mmpool_heap_free(mmpool_heap_t *heap, void *memory)
{
    if (!memory) {
        return;
    }
    if (heap->bins && !mmpool_watched) {
        heap->live--;
        bins_release(heap->bins, (char *)memory - TAG, false);
    } else if (mmpool_guard_release(&heap->owner, memory)) {
        release(heap, (char *)memory - TAG);
    }
}

size_t mmpool_heap_usable_size(const mmpool_heap_t *heap, const void *memory)
{
    if (!memory || !mmpool_guard_live(&heap->owner, memory)) {
        return 0;
    }
    size_t room = size_of((const char *)memory - TAG) - MMPOOL_HEAP_OVERHEAD;
    return mmpool_guard_usable(&heap->owner, memory, room);
}

/* Makes a used block `wanted` bytes, or a little more, if the block above allows. */
static bool resize_block(mmpool_heap_t *heap, char *block, size_t wanted)
{
    size_t size = size_of(block);
    char *above = block + size;
    if (wanted > size) {
        if (is_used(above) || size_of(above) < wanted - size) {
            return false;
        }
        set_tags(block, size + take_block(heap, above, wanted - size), USED);
    } else if (size - wanted >= MMPOOL_HEAP_MIN_BLOCK) {
        set_tags(block, wanted, USED);
        set_tags(block + wanted, size - wanted, USED);
        heap->live++;
        release(heap, block + wanted);
    }
    return true;
}

void *mmpool_heap_resize(mmpool_heap_t *heap, void *memory, size_t size)
{
    if (!memory) {
        return mmpool_heap_alloc(heap, size);
    }
    if (!mmpool_guard_live(&heap->owner, memory)) {
        return NULL;
    }
    size_t usable = mmpool_heap_usable_size(heap, memory);
    (void)mmpool_guard_release(&heap->owner, memory);
    bool in_place = resize_block(heap, (char *)memory - TAG, mmpool_heap_block_size(size));
    if (in_place && size > usable) {
        mmpool_allow((char *)memory + usable, size - usable, MMPOOL_FRESH);
    }
    if (MMPOOL_GUARDED) {
        mmpool_ledger_revive(&heap->owner, memory, in_place ? size : usable);
    }
    if (in_place) {
        return memory;
    }
    void *moved = mmpool_heap_alloc(heap, size);
    if (moved) {
        memcpy(moved, memory, usable);
        mmpool_heap_free(heap, memory);
    }
    return moved;
}

static void measure_list(const char *block, mmpool_heap_stats_t *stats)
{
    for (; block; block = next_free(block)) {
        size_t size = size_of(block);
        stats->free_blocks++;
        stats->free_bytes += size;
        stats->largest_free = size > stats->largest_free ? size : stats->largest_free;
    }
}

mmpool_heap_stats_t mmpool_heap_stats(const mmpool_heap_t *heap)
{
    mmpool_heap_stats_t stats = {.live = heap->live};
    measure_list(heap->first_free, &stats);
    for (size_t bin = 0; heap->bins && bin < heap->bins->count; bin++) {
        measure_list(load_link(&heap->bins->first[bin], true), &stats);
    }
    stats.used_bytes = heap->capacity - stats.free_bytes;
    return stats;
}

/* Tells whether the bins hold exactly `count` blocks, each free, linked and where it belongs. */
static bool bins_agree(const mmpool_heap_t *heap, size_t count)
{
    const bins_t *bins = heap->bins;
    for (size_t bin = 0; bin < bins->count; bin++) {
        const void *link = &bins->first[bin];
        const char *block = load_link(link, true);
        uint64_t word = bins->bins_in_use[bin / 64];
        if ((word >> bin % 64 & 1) != (block != NULL) ||
            (bins->words_in_use >> bin / 64 & 1) != (word != 0)) {
            return false;
        }
        for (; block; link = block + NEXT_IN_BIN, block = next_free(block)) {
            if (count-- == 0 || (uintptr_t)block - (uintptr_t)heap->start >= heap->capacity ||
                is_used(block) || bin_of(size_of(block)) != bin || previous_free(block) != link) {
                return false;
            }
        }
    }
    return count == 0;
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
    size_t holes = 0;
    for (const char *block = heap->start; block < heap->start + heap->capacity;
         block += size_of(block)) {
        if (!well_formed(heap, block)) {
            return false;
        }
        if (is_used(block)) {
            live++;
            continue;
        }
        if (!is_used(block - TAG) ||
            (!heap->bins && (block != expected || previous_free(block) != previous))) {
            return false;
        }
        holes++;
        previous = block;
        expected = next_free(block);
    }
    return live == heap->live &&
           (heap->bins ? bins_agree(heap, holes) : !expected && previous == heap->last_free);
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
