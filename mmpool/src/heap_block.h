/* The size rules that both back ends of the heap charge by. */
#ifndef MMPOOL_HEAP_BLOCK_H
#define MMPOOL_HEAP_BLOCK_H

#include <mmpool/heap.h>

#include "guard.h"
#include "system.h"

/* Returns the budget that blocks can fill, or 0 if no heap can be made so. */
static inline size_t mmpool_heap_capacity(size_t budget, mmpool_fit_t fit)
{
    bool valid =
        budget >= MMPOOL_HEAP_MIN_BLOCK && budget <= MMPOOL_REQUEST_MAX &&
        (fit == MMPOOL_FIRST_FIT || fit == MMPOOL_BEST_FIT || fit == MMPOOL_SEGREGATED_FIT);
    return valid ? budget - budget % MMPOOL_ALIGNMENT : 0;
}

/* Returns the smallest block for a request, or SIZE_MAX if there can be none. */
static inline size_t mmpool_heap_block_size(size_t size)
{
    if (size > MMPOOL_REQUEST_MAX) {
        return SIZE_MAX;
    }
    size_t block =
        mmpool_round_up(size + MMPOOL_GUARD_SIZE, MMPOOL_ALIGNMENT) + MMPOOL_HEAP_OVERHEAD;
    return block > MMPOOL_HEAP_MIN_BLOCK ? block : MMPOOL_HEAP_MIN_BLOCK;
}

#endif
