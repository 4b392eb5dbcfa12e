#include "buffers.h"

#define SMALLEST_BUFFER ((size_t)1 << 10)
#define LARGEST_BUFFER ((size_t)1 << 20)
#define BUFFER_STEPS 40
#define KEPT_BYTES ((size_t)8 << 20)

/* Apart from the thread's struct, which is to stay small. */
struct mmpool_buffers {
    void *free[BUFFER_STEPS];
    size_t next_to_evict;
};

static bool is_kept(size_t size)
{
    return MMPOOL_POOLED && size > SMALLEST_BUFFER && size <= LARGEST_BUFFER && !mmpool_watched;
}

static size_t step_of(size_t size)
{
    size_t shift = mmpool_log2(size - 1) - 2;
    return 4 * (shift - 9) + ((size - 1) >> shift);
}

static size_t held_at(size_t step)
{
    return MMPOOL_BUFFER_HEADER + ((5 + step % 4) << (8 + step / 4));
}

size_t mmpool_buffer_room(size_t size)
{
    return is_kept(size) ? held_at(step_of(size)) - MMPOOL_BUFFER_HEADER : size + MMPOOL_GUARD_SIZE;
}

static inline void *take_kept(mmpool_thread_t *self, size_t step)
{
    void **buffer = self->buffers->free[step];
    self->buffers->free[step] = *buffer;
    mmpool_count(&self->buffer_bytes, 0 - held_at(step));
    return buffer;
}

static inline void keep_buffer(mmpool_thread_t *self, void **buffer, size_t step)
{
    *buffer = self->buffers->free[step];
    self->buffers->free[step] = buffer;
    mmpool_count(&self->buffer_bytes, held_at(step));
}

/* Takes from each size in turn, so that a past burst cannot crowd out today's sizes. */
static void evict_down_to(size_t bytes)
{
    while (mmpool_counted(&mmpool_self.buffer_bytes) > bytes) {
        size_t step = mmpool_self.buffers->next_to_evict++ % BUFFER_STEPS;
        if (mmpool_self.buffers->free[step]) {
            mmpool_system_free(take_kept(&mmpool_self, step), held_at(step));
        }
    }
}

static MMPOOL_NOINLINE void *new_buffer(size_t size)
{
    if (size > MMPOOL_REQUEST_MAX) {
        return NULL;
    }
    return mmpool_system_alloc(MMPOOL_BUFFER_HEADER + mmpool_buffer_room(size));
}

void *mmpool_buffer_alloc(size_t size)
{
    mmpool_thread_t *self = &mmpool_self;
    if (is_kept(size) && self->buffers && self->buffers->free[step_of(size)]) {
        return take_kept(self, step_of(size));
    }
    return new_buffer(size);
}

static MMPOOL_NOINLINE void keep_or_free(void *buffer, size_t size)
{
    if (is_kept(size) && !mmpool_self.buffers && mmpool_thread()->attached) {
        mmpool_self.buffers = calloc(1, sizeof *mmpool_self.buffers);
    }
    if (is_kept(size) && mmpool_self.buffers) {
        evict_down_to(KEPT_BYTES - held_at(step_of(size)));
        keep_buffer(&mmpool_self, buffer, step_of(size));
    } else {
        mmpool_system_free(buffer, MMPOOL_BUFFER_HEADER + mmpool_buffer_room(size));
    }
}

void mmpool_buffer_free(void *buffer, size_t size)
{
    mmpool_thread_t *self = &mmpool_self;
    if (is_kept(size) && self->buffers &&
        mmpool_counted(&self->buffer_bytes) + held_at(step_of(size)) <= KEPT_BYTES) {
        keep_buffer(self, buffer, step_of(size));
    } else {
        keep_or_free(buffer, size);
    }
}

void mmpool_buffers_release(void)
{
    evict_down_to(0);
    free(mmpool_self.buffers);
    mmpool_self.buffers = NULL;
}

__attribute__((constructor(101))) static void open_buffers(void)
{
    mmpool_thread_add_cache(mmpool_buffers_release);
}
