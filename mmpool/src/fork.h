/* Holds every lock of the library across fork, so that the child finds each one free. */
#ifndef MMPOOL_FORK_H
#define MMPOOL_FORK_H

#include <pthread.h>

#pragma GCC visibility push(hidden)

/* A thread that holds one of these may take only later ones. */
typedef enum {
    MMPOOL_LOCK_TREE,
    MMPOOL_LOCK_OWNERS,
    MMPOOL_LOCK_TREE_POOLS,
    MMPOOL_LOCK_CLASSES,
    MMPOOL_LOCK_LEDGER,
    MMPOOL_LOCK_THREADS,
    MMPOOL_LOCK_COUNT
} mmpool_lock_rank_t;

typedef enum {
    MMPOOL_BEFORE_FORK,
    MMPOOL_IN_PARENT,
    MMPOOL_IN_CHILD
} mmpool_fork_step_t;

/* For constructors. `hook` runs at each step with `lock` held. Either may be NULL. */
void mmpool_hold_at_fork(mmpool_lock_rank_t rank, pthread_mutex_t *lock,
                         void (*hook)(mmpool_fork_step_t step));

#pragma GCC visibility pop

#endif
