/* The outline of a week of classes, and what a student would think of it. Pure. */
#ifndef REGISTRY_SEARCH_WEEK_H
#define REGISTRY_SEARCH_WEEK_H

#include "registry/model/specs.h"

/* Seven, rounded up so that the compiler can do all of them at once. */
#define WEEK_LANES 8

/* In minutes, for each day. All zero is an empty week. */
typedef struct {
    int16_t early[WEEK_LANES]; /* from the first start to midnight */
    int16_t late[WEEK_LANES];  /* from midnight to the last end */
    int16_t busy[WEEK_LANES];
} week_t;

typedef struct {
    int32_t days, early; /* days with classes, and the most of any day's `early` */
    int32_t mornings;    /* minutes from each day's first start until noon */
    int32_t gaps, busy;
} week_figures_t;

typedef enum {
    PREFER_NOTHING,
    PREFER_LATE_STARTS,
    PREFER_FREE_DAYS,
} preference_t;

#define PREFERENCES_MAX 2

/* A section's meetings, whatever their dates and weeks. */
week_t week_of_section(const section_spec_t *spec);

week_t week_join(const week_t *a, const week_t *b);
week_figures_t week_figures(const week_t *week);

/* Orders weeks by `changed`, the preferences, the gaps, the days and the first start. `slack` is
 * how many minutes of class may yet be added: no week that grows from this one costs less. */
uint64_t week_cost(const week_t *week, int32_t changed, int32_t slack,
                   const preference_t preferences[PREFERENCES_MAX]);

#endif
