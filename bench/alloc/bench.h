/* What the allocator benchmarks share. */
#ifndef BENCH_ALLOC_BENCH_H
#define BENCH_ALLOC_BENCH_H

#include <stddef.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* For a loop that takes its allocator as arguments: each caller gets a copy with direct calls. */
#define SPECIALISED static inline __attribute__((always_inline))

/* The sizes that a small request allocates. */
#define REQUEST_SIZE_COUNT 10
extern const size_t request_sizes[REQUEST_SIZE_COUNT];

typedef struct {
    const char *name;
    const char *library;
    void *(*alloc)(size_t size);
    void (*free)(void *memory);
    void *(*resize)(void *memory, size_t size);
    size_t (*usable_size)(const void *memory);
} peer_t;

enum {
    GLIBC,
    JEMALLOC,
    MIMALLOC,
    TCMALLOC,
    PEER_COUNT
};
extern peer_t peers[PEER_COUNT];
void load_peers(void);

/* Does a piece of work, and returns the nanoseconds that one unit of it took. */
typedef double (*workload_t)(const void *argument);

#define MAX_ROUNDS 99

typedef struct {
    const char *name;
    workload_t run;
    const void *argument;
    double median;
    double spread; /* the interquartile range as a share of the median */
    double samples[MAX_ROUNDS];
} contender_t;

/* Warms each contender, then runs them in turn for `rounds` rounds. */
extern size_t rounds;
void measure(contender_t *contenders, size_t count);

/*
 * Notes a target: `ours` is to be `least` times as fast as `peer`, or for 0 is only reported. The
 * ratio is taken round by round. It is met if the lower quartile reaches the target, missed if the
 * upper one does not, and otherwise within noise.
 */
void judge(const char *workload, const contender_t *ours, const contender_t *peer, double least);
void print_verdicts(void);

/* Puts a contender for each malloc peer at `contenders`; its argument is its peer_t. */
void add_peers(contender_t *contenders, workload_t run);

/* A Markdown table with a column per contender, mmpool's first and glibc's second. */
void print_heading(const char *label, const contender_t *contenders, size_t count);
void print_row(const char *label, const contender_t *contenders, size_t count);

double now_ns(void);
size_t random_below(uint64_t *seed, size_t limit);
_Noreturn void die(const char *cause);

static inline void *must(void *memory)
{
    if (__builtin_expect(!memory, 0)) {
        die("an allocation failed");
    }
    return memory;
}

/* Writes both ends of new memory, and makes the compiler assume that someone reads it. */
static inline void *touch(void *memory, size_t size)
{
    char *bytes = must(memory);
    bytes[0] = 1;
    bytes[size - 1] = 1;
    __asm__ volatile("" : : "r"(bytes) : "memory");
    return bytes;
}

void bench_reuse(void);
void bench_connection(void);
void bench_slab(void);
void bench_classes(void);
void bench_heap(void);
void bench_tree(void);
void bench_programs(void);
void bench_scaling(void);

#endif
