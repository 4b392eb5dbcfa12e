/* The arena's clean-ups, limit, resizing and dump, which are the same for both back ends. */
#include <inttypes.h>
#include <string.h>

#include "chain.h"

int mmpool_set_limit(mmpool_t *pool, size_t bytes)
{
    mmpool_extras_t *extras = mmpool_extras_need(pool);
    if (!extras) {
        return -1;
    }
    mmpool_settle(pool);
    extras->limit = bytes;
    extras->held = mmpool_stats(pool).bytes_held;
    return 0;
}

int mmpool_add_cleanup(mmpool_t *pool, mmpool_cleanup_t run, void *context)
{
    mmpool_extras_t *extras = mmpool_extras_need(pool);
    mmpool_cleanup_entry_t *cleanup = extras ? MMPOOL_NEW(pool, mmpool_cleanup_entry_t) : NULL;
    if (!cleanup) {
        return -1;
    }
    *cleanup = (mmpool_cleanup_entry_t){extras->cleanups, run, context};
    extras->cleanups = cleanup;
    return 0;
}

/* The entry stays on the list, since a mark may name it. */
bool mmpool_cancel_cleanup(mmpool_t *pool, mmpool_cleanup_t run, void *context)
{
    mmpool_cleanup_entry_t *cleanup = mmpool_extras(pool) ? mmpool_extras(pool)->cleanups : NULL;
    while (cleanup && (cleanup->run != run || cleanup->context != context)) {
        cleanup = cleanup->next;
    }
    if (cleanup) {
        cleanup->run = NULL;
    }
    return cleanup != NULL;
}

void *mmpool_resize(mmpool_t *pool, void *memory, size_t old_size, size_t size, size_t align)
{
    if (!memory || !mmpool_request_valid(size, align)) {
        return mmpool_alloc_aligned(pool, size, align);
    }
    mmpool_entry_t *entry = mmpool_chain_find(pool, memory);
    if (entry && size <= entry->size) {
        return memory;
    }
    if (size <= old_size) {
        mmpool_retract(pool, (char *)memory + old_size, old_size - size);
        return memory;
    }
    void *extended = NULL;
    if (entry && align <= MMPOOL_ALIGNMENT) {
        extended = mmpool_chain_extend(pool, entry, size);
    } else if (!entry && size <= MMPOOL_MAX_ALLOC &&
               (MMPOOL_ARENA_POOLED || align <= sizeof(void *))) {
        extended = mmpool_extend(pool, memory, old_size, size);
    }
    if (extended) {
        return extended;
    }
    void *moved = mmpool_alloc_aligned(pool, size, align);
    if (!moved) {
        return NULL;
    }
    memcpy(moved, memory, old_size);
    if (entry) {
        mmpool_free_large(pool, memory);
    }
    return moved;
}

int mmpool_dump(const mmpool_t *pool, FILE *out)
{
    fprintf(out,
            "===MEMORY POOL DETAILS===\n"
            "POOL ADDRESS: 0x%" PRIxPTR "\n"
            "POOL SIZE (FOR EACH): %zu\n"
            "MAX ALLOCATION SIZE: %zu\n"
            "MAX FAILED TIMES: %d\n"
            "CURRENT ACTIVE POOL ADDRESS: 0x%" PRIxPTR "\n"
            "\nSUB POOL DETAILS:\n",
            (uintptr_t)pool, MMPOOL_SIZE, MMPOOL_MAX_ALLOC, MMPOOL_MAX_FAILED,
            (uintptr_t)pool->current);
    size_t count = 0;
    for (const mmpool_t *block = pool; block; block = block->data.next) {
        fprintf(out,
                "\t-> Sub pool #%zu, address=0x%" PRIxPTR ", free_space=%td (bytes), failed=%u\n",
                ++count, (uintptr_t)block, block->data.end - block->data.last, block->data.failed);
    }
    fprintf(out, "SUB POOL COUNT: %zu\n\nLARGE BLOCK DETAILS: \n", count);
    count = 0;
    for (const mmpool_large_t *large = pool->large; large; large = large->next) {
        fprintf(out, "\t-> Large block #%zu, address=0x%" PRIxPTR "\n", ++count, (uintptr_t)large);
    }
    fprintf(out, "LARGE BLOCK COUNT: %zu\n===MEMORY POOL DETAILS END===\n\n", count);
    return ferror(out) ? -1 : 0;
}
