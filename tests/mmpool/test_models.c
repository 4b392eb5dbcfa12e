/* Seeded random operations, checked against a plain list of what should be live. */
#include "support.h"

#define SLOTS 200
#define SEEDS 3
#define STEPS 3000

typedef struct {
    unsigned char *memory;
    size_t size;
    unsigned char fill;
} object_t;

static void admit(object_t *objects, size_t slot, void *memory, size_t size, int fill)
{
    uintptr_t start = (uintptr_t)memory;
    size_t overlaps = 0;
    for (size_t i = 0; i < SLOTS; i++) {
        uintptr_t other = (uintptr_t)objects[i].memory;
        overlaps += start < other + objects[i].size && other < start + size;
    }
    assert_int_equal(overlaps, 0);
    objects[slot] = (object_t){memset(memory, fill, size), size, (unsigned char)fill};
}

static void *dismiss(object_t *object)
{
    object_t gone = *object;
    *object = (object_t){0};
    if (gone.size > 0) {
        assert_int_equal(gone.memory[0], gone.fill);
        assert_int_equal(memcmp(gone.memory, gone.memory + 1, gone.size - 1), 0);
    }
    return gone.memory;
}

static void exercise(const allocator_t *allocator, uint64_t seed)
{
    object_t objects[SLOTS] = {0};
    void *pool = must(allocator->create());
    size_t granted = 0;
    for (int step = 0; step < STEPS; step++) {
        size_t slot = random_below(&seed, SLOTS);
        size_t size = random_below(&seed, allocator->max_size + 1);
        if (objects[slot].memory) {
            allocator->free(pool, dismiss(&objects[slot]));
        } else {
            void *memory = allocator->alloc(pool, size);
            if (memory) {
                assert_aligned(memory, MMPOOL_ALIGNMENT);
                admit(objects, slot, memory, size, step);
                granted++;
            }
        }
        assert_true(!allocator->verify || allocator->verify(pool));
    }
    assert_in_range(granted, STEPS / 3, STEPS);
    for (size_t slot = 0; slot < SLOTS; slot++) {
        void *memory = dismiss(&objects[slot]);
        if (!allocator->destroy || slot % 2 == 0) {
            allocator->free(pool, memory);
        }
    }
    if (allocator->destroy) {
        allocator->destroy(pool);
    }
}

TEST(objects_never_overlap_and_keep_their_contents)
{
    for (size_t i = 0; i < ALLOCATOR_COUNT; i++) {
        for (uint64_t seed = 1; seed <= SEEDS; seed++) {
            exercise(&allocators[i], seed);
        }
    }
}

TEST(size_zero_works_and_sizes_near_the_limit_fail)
{
    for (const allocator_t *each = allocators; each < allocators + ALLOCATOR_COUNT; each++) {
        void *pool = must(each->create());
        for (size_t below = 0; below < 100; below++) {
            assert_null(each->alloc(pool, SIZE_MAX - below));
            assert_null(each->alloc(pool, SIZE_MAX / 2 + 1 + below));
        }
        void *first = must(each->alloc(pool, 0));
        void *second = must(each->alloc(pool, 0));
        assert_ptr_not_equal(first, second);
        each->free(pool, first);
        each->free(pool, second);
        each->free(pool, NULL);
        if (each->destroy) {
            each->destroy(pool);
        }
    }
}

static size_t random_arena_size(uint64_t *seed)
{
    const size_t limits[] = {20, 200, 200, 2000, 12000};
    if (random_below(seed, 20) == 0) {
        return MMPOOL_MAX_ALLOC - 64 + random_below(seed, 68);
    }
    return random_below(seed, limits[random_below(seed, COUNT(limits))]);
}

TEST(arena_objects_never_overlap_and_keep_their_contents)
{
    uint64_t seed = 9;
    mmpool_t *pool = must(mmpool_create());
    for (int round = 0; round < 30; round++) {
        object_t objects[SLOTS] = {0};
        for (size_t slot = 0; slot < SLOTS; slot++) {
            size_t size = random_arena_size(&seed);
            size_t align = (size_t)1 << random_below(&seed, round % 2 == 0 ? 6 : 14);
            void *memory = must(mmpool_alloc_aligned(pool, size, align));
            assert_aligned(memory, align);
            admit(objects, slot, memory, size, (int)slot);
            object_t *earlier = &objects[random_below(&seed, slot + 1)];
            if (earlier->size > MMPOOL_MAX_ALLOC) {
                mmpool_free_large(pool, dismiss(earlier));
            } else if (slot % 50 == 7) {
                mmpool_trim(pool, random_below(&seed, 40));
            }
        }
        for (size_t slot = 0; slot < SLOTS; slot++) {
            dismiss(&objects[slot]);
        }
        mmpool_reset(pool);
    }
    mmpool_destroy(pool);
}

/* The specification of the arena's blocks, as arithmetic. */
typedef struct {
    size_t used[STEPS];
    unsigned int failed[STEPS];
    size_t count;
    size_t current;
} blocks_t;

static void allocate_in_model(blocks_t *model, size_t size)
{
    size_t i = model->current;
    for (; i < model->count && model->used[i] + size > MMPOOL_SIZE; i++) {
        if (++model->failed[i] > MMPOOL_MAX_FAILED) {
            model->current = i + 1;
        }
    }
    model->count += i == model->count;
    model->used[i] += size;
}

static void assert_blocks_match(const mmpool_t *pool, const blocks_t *model)
{
    const mmpool_t *block = pool;
    for (size_t i = 0; i < model->count; i++) {
        assert_int_equal(block->data.last - (const char *)(block + 1), model->used[i]);
        assert_int_equal(block->data.failed, model->failed[i]);
        assert_int_equal(block == pool->current, i == model->current);
        block = block->data.next;
    }
    assert_null(block);
}

TEST(arena_blocks_follow_the_specification)
{
    require_pools();
    static blocks_t model = {.count = 1};
    uint64_t seed = 4;
    mmpool_t *pool = must(mmpool_create());
    for (int step = 0; step < STEPS; step++) {
        size_t size = random_arena_size(&seed);
        must(mmpool_alloc(pool, size));
        if (random_below(&seed, 200) == 0) {
            mmpool_reset(pool);
            model = (blocks_t){.count = mmpool_stats(pool).blocks};
        } else if (size <= MMPOOL_MAX_ALLOC) {
            allocate_in_model(&model, size);
        }
        assert_blocks_match(pool, &model);
    }
    mmpool_destroy(pool);
}

int run_models_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(objects_never_overlap_and_keep_their_contents),
        CASE(size_zero_works_and_sizes_near_the_limit_fail),
        CASE(arena_objects_never_overlap_and_keep_their_contents),
        CASE(arena_blocks_follow_the_specification),
    };
    return cmocka_run_group_tests_name("models", tests, NULL, NULL);
}
