#include "fork.h"

#include <stdio.h>

static struct {
    pthread_mutex_t *lock;
    void (*hook)(mmpool_fork_step_t step);
} held_at_fork[MMPOOL_LOCK_COUNT];

void mmpool_hold_at_fork(mmpool_lock_rank_t rank, pthread_mutex_t *lock,
                         void (*hook)(mmpool_fork_step_t step))
{
    held_at_fork[rank].lock = lock;
    held_at_fork[rank].hook = hook;
}

static void before_fork(void)
{
    for (size_t rank = 0; rank < MMPOOL_LOCK_COUNT; rank++) {
        if (held_at_fork[rank].lock) {
            pthread_mutex_lock(held_at_fork[rank].lock);
        }
        if (held_at_fork[rank].hook) {
            held_at_fork[rank].hook(MMPOOL_BEFORE_FORK);
        }
    }
}

static void after_fork(mmpool_fork_step_t step)
{
    for (size_t rank = MMPOOL_LOCK_COUNT; rank-- > 0;) {
        if (held_at_fork[rank].hook) {
            held_at_fork[rank].hook(step);
        }
        if (held_at_fork[rank].lock) {
            pthread_mutex_unlock(held_at_fork[rank].lock);
        }
    }
}

static void in_parent(void)
{
    after_fork(MMPOOL_IN_PARENT);
}

static void in_child(void)
{
    after_fork(MMPOOL_IN_CHILD);
}

/* The C library forgets these handlers when it unloads the plugin that they are in. */
__attribute__((constructor(101))) static void watch_forks(void)
{
    if (pthread_atfork(before_fork, in_parent, in_child) != 0) {
        fputs("mmpool: out of memory; a forked child must not use the library\n", stderr);
    }
}
