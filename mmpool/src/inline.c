/* The library's own copy of each inline function, for calls that are not inlined and for dlsym. */
#include <mmpool/buf.h>
#include <mmpool/mmpool.h>
#include <mmpool/slab.h>

extern inline void *mmpool_alloc(mmpool_t *pool, size_t size);
extern inline void *mmpool_alloc_aligned(mmpool_t *pool, size_t size, size_t align);
extern inline void *mmpool_alloc_zeroed(mmpool_t *pool, size_t count, size_t size, size_t align);

extern inline void mmpool_buf_init(mmpool_buf_t *buf, mmpool_t *pool);
extern inline char *mmpool_buf_reserve(mmpool_buf_t *buf, size_t size);
extern inline void mmpool_buf_append(mmpool_buf_t *buf, const void *bytes, size_t size);
extern inline void mmpool_buf_puts(mmpool_buf_t *buf, const char *text);
extern inline void mmpool_buf_putc(mmpool_buf_t *buf, char byte);

extern inline void *mmpool_slab_alloc(mmpool_slab_t *slab);
extern inline void mmpool_slab_free(mmpool_slab_t *slab, void *object);
