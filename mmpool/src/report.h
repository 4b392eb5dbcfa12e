/* Delivers reports, and lists the pools that can have live objects to report. */
#ifndef MMPOOL_REPORT_H
#define MMPOOL_REPORT_H

#include <mmpool/check.h>

#include "list.h"

#pragma GCC visibility push(hidden)

typedef struct mmpool_owner mmpool_owner_t;

/* Fills in a leak report's objects and bytes, and its name or pointer if the pool has one. */
typedef void (*mmpool_census_t)(mmpool_owner_t *owner, mmpool_report_t *report);

struct mmpool_owner {
    const char *allocator;
    mmpool_census_t census;
    mmpool_link_t link;
};

void mmpool_owner_open(mmpool_owner_t *owner, const char *allocator, mmpool_census_t census);

/* Takes the pool off the list, and reports its live objects if leak reports are on. */
void mmpool_owner_close(mmpool_owner_t *owner);

void mmpool_report_fault(const mmpool_owner_t *owner, mmpool_fault_t fault, const void *pointer);

/* Owns every arena's blocks and large entries. */
extern const mmpool_owner_t mmpool_arena_owner;

#pragma GCC visibility pop

#endif
