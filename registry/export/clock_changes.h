/* When a zone's clocks change, and whether they do so by a yearly rule. Any thread. */
#ifndef REGISTRY_EXPORT_CLOCK_CHANGES_H
#define REGISTRY_EXPORT_CLOCK_CHANGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CLOCK_CHANGES_MAX 512 /* two a year, for all the dates that a term can have */

typedef struct {
    int64_t instant;
    int32_t from, to; /* seconds ahead of UTC */
} clock_change_t;

typedef struct {
    int64_t end; /* of the time that was searched */
    size_t count;
    clock_change_t items[CLOCK_CHANGES_MAX];
} clock_changes_t;

/* Such as the second Sunday of March. */
typedef struct {
    int month;   /* from 1 */
    int week;    /* from 1, or -1 for the last */
    int weekday; /* 0 for Monday */
} yearly_t;

/* Finds the changes from the start of the date `first` to the end of `last`, in UTC. */
void clock_changes_find(const char *zone, int32_t first, int32_t last, clock_changes_t *changes);

/* Whether two rules, which start with the first two changes, give just these changes. */
bool clock_changes_are_yearly(const clock_changes_t *changes, yearly_t rules[2]);

#endif
