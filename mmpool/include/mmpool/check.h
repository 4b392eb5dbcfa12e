/* Reports of misuse and leaks, and failure injection, for all five allocators. */
#ifndef MMPOOL_CHECK_H
#define MMPOOL_CHECK_H

#include <mmpool/base.h>

MMPOOL_BEGIN_DECLS

typedef enum mmpool_fault {
    MMPOOL_LEAK,            /* any build, once asked for */
    MMPOOL_DOUBLE_FREE,     /* checked build, or an arena destroyed twice; the call does nothing */
    MMPOOL_FOREIGN_POINTER, /* checked build; the call does nothing */
    MMPOOL_OVERRUN          /* checked build; the memory is freed all the same */
} mmpool_fault_t;

typedef struct mmpool_report {
    mmpool_fault_t fault;
    const char *allocator; /* "arena", "slab", "classes", "heap" or "tree" */
    const char *name;      /* a leaking tree pool's name, otherwise "" */
    const void *pointer;   /* the pointer at fault, or the slab or heap that leaks */
    size_t objects;        /* of a leak */
    size_t bytes;          /* of a leak */
} mmpool_report_t;

/* Runs on the thread that found the fault, perhaps under a lock: it must not call mmpool. */
typedef void (*mmpool_handler_t)(const mmpool_report_t *report, void *context);

/*
 * Sends reports to `handler`; NULL restores the default, a line on standard error. Like the other
 * settings here it is process-wide: change it while no other thread uses the library.
 */
void mmpool_set_handler(mmpool_handler_t handler, void *context);

/* Turns on or off the report of live objects when a pool is destroyed and when the process exits.
 */
void mmpool_set_leak_reports(bool enabled);

/*
 * Reports now every slab, heap and tree pool that has live objects, and the size classes. Returns
 * the number of reports. No other thread may be using a slab, a heap or an unlocked tree pool.
 */
size_t mmpool_report_live(void);

/* Tells whether the library was built with MMPOOL_CHECKED. */
bool mmpool_checked(void);

/* Decides whether the library may take `size` more bytes from the system. Must not call mmpool. */
typedef bool (*mmpool_gate_t)(size_t size, void *context);

/* Asks `gate` before every malloc and mmap; a refusal is out of memory. NULL removes the gate. */
void mmpool_set_gate(mmpool_gate_t gate, void *context);

MMPOOL_END_DECLS

#endif
