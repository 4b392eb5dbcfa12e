/* The allocators that free one by one, behind one interface. */
#include "support.h"

#define SLAB_OBJECT 48
#define HEAP_BUDGET 60000

static mmpool_tree_t tree_pool;

static void *slab_create(void)
{
    return mmpool_slab_create(SLAB_OBJECT, 5);
}

static void *bounded_slab_create(void)
{
    return mmpool_slab_create_bounded(SLAB_OBJECT, 100);
}

static void *slab_alloc(void *pool, size_t size)
{
    return size <= SLAB_OBJECT ? mmpool_slab_alloc(pool) : NULL;
}

static void slab_free(void *pool, void *memory)
{
    mmpool_slab_free(pool, memory);
}

static void slab_destroy(void *pool)
{
    mmpool_slab_destroy(pool);
}

static void *classes_create(void)
{
    static char process_wide;
    return &process_wide;
}

static void *classes_alloc(void *pool, size_t size)
{
    (void)pool;
    return mmpool_class_alloc(size);
}

static void classes_free(void *pool, void *memory)
{
    (void)pool;
    mmpool_class_free(memory);
}

static void *first_fit_create(void)
{
    return mmpool_heap_create(HEAP_BUDGET, MMPOOL_FIRST_FIT);
}

static void *best_fit_create(void)
{
    return mmpool_heap_create(HEAP_BUDGET, MMPOOL_BEST_FIT);
}

static void *segregated_create(void)
{
    return mmpool_heap_create(HEAP_BUDGET, MMPOOL_SEGREGATED_FIT);
}

static void *heap_alloc(void *pool, size_t size)
{
    return mmpool_heap_alloc(pool, size);
}

static void heap_free(void *pool, void *memory)
{
    mmpool_heap_free(pool, memory);
}

static void heap_destroy(void *pool)
{
    mmpool_heap_destroy(pool);
}

static bool heap_verify(void *pool)
{
    return mmpool_heap_verify(pool);
}

static void *front_create(void)
{
    mmpool_front_config_t config = {{8, 40, 100}, {10, 10, 10}, HEAP_BUDGET, MMPOOL_BEST_FIT};
    return mmpool_front_create(&config);
}

static void *front_alloc(void *pool, size_t size)
{
    return mmpool_front_alloc(pool, size);
}

static void front_free(void *pool, void *memory)
{
    mmpool_front_free(pool, memory);
}

static void front_destroy(void *pool)
{
    mmpool_front_destroy(pool);
}

static void *tree_create_with(unsigned int flags)
{
    assert_int_equal(mmpool_tree_init(), 0);
    tree_pool = mmpool_tree_create(mmpool_tree_root(), "under test", flags);
    return &tree_pool;
}

static void *tree_create(void)
{
    return tree_create_with(0);
}

static void *locked_tree_create(void)
{
    return tree_create_with(MMPOOL_TREE_LOCKED);
}

static void *tree_alloc(void *pool, size_t size)
{
    void *memory = mmpool_tree_alloc(*(mmpool_tree_t *)pool, size);
    assert_int_equal(mmpool_tree_size(memory), memory ? size : 0);
    return memory;
}

static void tree_free(void *pool, void *memory)
{
    (void)pool;
    mmpool_tree_free(memory);
}

static void tree_destroy(void *pool)
{
    mmpool_tree_destroy(*(mmpool_tree_t *)pool);
    mmpool_tree_finalize();
}

static void *slab_resize(void *pool, void *memory, size_t size)
{
    return mmpool_slab_resize(pool, memory, size);
}

static size_t slab_usable(void *pool, void *memory)
{
    (void)memory;
    return mmpool_slab_usable_size(pool);
}

static void *classes_resize(void *pool, void *memory, size_t size)
{
    (void)pool;
    return mmpool_class_resize(memory, size);
}

static size_t classes_usable(void *pool, void *memory)
{
    (void)pool;
    return mmpool_class_usable_size(memory);
}

static void *heap_resize(void *pool, void *memory, size_t size)
{
    return mmpool_heap_resize(pool, memory, size);
}

static size_t heap_usable(void *pool, void *memory)
{
    return mmpool_heap_usable_size(pool, memory);
}

static void *front_resize(void *pool, void *memory, size_t size)
{
    return mmpool_front_resize(pool, memory, size);
}

static size_t front_usable(void *pool, void *memory)
{
    return mmpool_front_usable_size(pool, memory);
}

static void *tree_resize(void *pool, void *memory, size_t size)
{
    return mmpool_tree_resize(*(mmpool_tree_t *)pool, memory, size);
}

static size_t tree_usable(void *pool, void *memory)
{
    (void)pool;
    return mmpool_tree_usable_size(memory);
}

const allocator_t allocators[ALLOCATOR_COUNT] = {
    {"slab", SLAB_OBJECT, slab_create, slab_alloc, slab_free, slab_destroy, NULL, slab_resize,
     slab_usable},
    {"slab", SLAB_OBJECT, bounded_slab_create, slab_alloc, slab_free, slab_destroy, NULL,
     slab_resize, slab_usable},
    {"classes", 160, classes_create, classes_alloc, classes_free, NULL, NULL, classes_resize,
     classes_usable},
    {"heap", 1200, first_fit_create, heap_alloc, heap_free, heap_destroy, heap_verify, heap_resize,
     heap_usable},
    {"heap", 1200, best_fit_create, heap_alloc, heap_free, heap_destroy, heap_verify, heap_resize,
     heap_usable},
    {"heap", 1200, segregated_create, heap_alloc, heap_free, heap_destroy, heap_verify, heap_resize,
     heap_usable},
    {"heap", 200, front_create, front_alloc, front_free, front_destroy, NULL, front_resize,
     front_usable},
    {"tree", 1200, tree_create, tree_alloc, tree_free, tree_destroy, NULL, tree_resize,
     tree_usable},
    {"tree", 1200, locked_tree_create, tree_alloc, tree_free, tree_destroy, NULL, tree_resize,
     tree_usable},
};
