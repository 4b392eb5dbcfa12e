/* The library's own copy of the arena's inline functions, for calls that are not inlined and
 * for dlsym. */
#include <mmpool/mmpool.h>

extern inline void *mmpool_alloc(mmpool_t *pool, size_t size);
extern inline void *mmpool_alloc_aligned(mmpool_t *pool, size_t size, size_t align);
extern inline void *mmpool_alloc_zeroed(mmpool_t *pool, size_t count, size_t size, size_t align);
