#include <mmpool/front.h>

#include <string.h>

#include <mmpool/slab.h>

#include "system.h"

/* Memory from malloc has no address range to be told by, so that back end uses the heap alone. */
struct mmpool_front {
    size_t slab_count;
    size_t sizes[MMPOOL_FRONT_SLABS];
    mmpool_slab_t *slabs[MMPOOL_FRONT_SLABS];
    mmpool_heap_t *heap;
};

/* Returns the bytes that the slabs hold, or 0 if their settings are not valid. */
static size_t slab_budget(const mmpool_front_config_t *config)
{
    size_t total = 0;
    for (size_t i = 0; i < MMPOOL_FRONT_SLABS; i++) {
        size_t size = config->slab_sizes[i];
        size_t objects = config->slab_objects[i];
        if (size <= (i > 0 ? config->slab_sizes[i - 1] : 0) || objects == 0 ||
            objects > (MMPOOL_REQUEST_MAX - total) / size) {
            return 0;
        }
        total += size * objects;
    }
    return total;
}

static bool add_slabs(mmpool_front_t *front, const mmpool_front_config_t *config)
{
    for (size_t i = 0; i < MMPOOL_FRONT_SLABS; i++) {
        size_t aligned = mmpool_round_up(config->slab_sizes[i], MMPOOL_ALIGNMENT);
        front->sizes[i] = config->slab_sizes[i];
        front->slabs[i] = mmpool_slab_create_bounded(aligned, config->slab_objects[i]);
        if (!front->slabs[i]) {
            return false;
        }
        front->slab_count++;
    }
    return true;
}

mmpool_front_t *mmpool_front_create(const mmpool_front_config_t *config)
{
    size_t in_slabs = slab_budget(config);
    if (in_slabs == 0 || config->heap_budget < MMPOOL_HEAP_MIN_BLOCK ||
        config->heap_budget > MMPOOL_REQUEST_MAX) {
        return NULL;
    }
    mmpool_front_t *front = mmpool_system_alloc(sizeof *front);
    if (!front) {
        return NULL;
    }
    size_t budget = config->heap_budget + (MMPOOL_POOLED ? 0 : in_slabs);
    *front = (mmpool_front_t){.heap = mmpool_heap_create(budget, config->fit)};
    if (!front->heap || (MMPOOL_POOLED && !add_slabs(front, config))) {
        mmpool_front_destroy(front);
        return NULL;
    }
    return front;
}

void mmpool_front_destroy(mmpool_front_t *front)
{
    if (!front) {
        return;
    }
    for (size_t i = 0; i < front->slab_count; i++) {
        mmpool_slab_destroy(front->slabs[i]);
    }
    mmpool_heap_destroy(front->heap);
    mmpool_system_free(front, sizeof *front);
}

void *mmpool_front_alloc(mmpool_front_t *front, size_t size)
{
    size_t i = 0;
    while (i < front->slab_count && size > front->sizes[i]) {
        i++;
    }
    void *memory = i < front->slab_count ? mmpool_slab_alloc(front->slabs[i]) : NULL;
    return memory ? memory : mmpool_heap_alloc(front->heap, size);
}

static mmpool_slab_t *slab_holding(const mmpool_front_t *front, const void *memory)
{
    for (size_t i = 0; i < front->slab_count; i++) {
        if (mmpool_slab_owns(front->slabs[i], memory)) {
            return front->slabs[i];
        }
    }
    return NULL;
}

void mmpool_front_free(mmpool_front_t *front, void *memory)
{
    mmpool_slab_t *slab = slab_holding(front, memory);
    if (slab) {
        mmpool_slab_free(slab, memory);
    } else {
        mmpool_heap_free(front->heap, memory);
    }
}

void *mmpool_front_resize(mmpool_front_t *front, void *memory, size_t size)
{
    if (!memory) {
        return mmpool_front_alloc(front, size);
    }
    mmpool_slab_t *slab = slab_holding(front, memory);
    if (!slab) {
        return mmpool_heap_resize(front->heap, memory, size);
    }
    size_t usable = mmpool_slab_usable_size(slab);
    if (size <= usable) {
        return mmpool_slab_resize(slab, memory, size);
    }
    void *moved = mmpool_slab_resize(slab, memory, usable) ? mmpool_front_alloc(front, size) : NULL;
    if (moved) {
        memcpy(moved, memory, usable);
        mmpool_slab_free(slab, memory);
    }
    return moved;
}

size_t mmpool_front_usable_size(const mmpool_front_t *front, const void *memory)
{
    const mmpool_slab_t *slab = slab_holding(front, memory);
    return slab ? mmpool_slab_usable_size(slab) : mmpool_heap_usable_size(front->heap, memory);
}

mmpool_front_stats_t mmpool_front_stats(const mmpool_front_t *front)
{
    mmpool_front_stats_t stats = {.heap = mmpool_heap_stats(front->heap)};
    for (size_t i = 0; i < front->slab_count; i++) {
        stats.slab_live[i] = mmpool_slab_stats(front->slabs[i]).live;
    }
    return stats;
}
