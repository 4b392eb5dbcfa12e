/* Whole meetings in one cell: `MoWe 10:00AM - 11:15AM`, `Mon/Wed | 9:00 AM - 9:50 AM | Hall 2`,
 * `1-16周 星期三 第3-4节`. Pure. */
#ifndef REGISTRY_IMPORT_CELLS_PACKED_MEETING_H
#define REGISTRY_IMPORT_CELLS_PACKED_MEETING_H

#include "base/result.h"
#include "registry/import/cells/cells.h"
#include "registry/model/specs.h"

typedef struct {
    meeting_t meeting; /* without its room */
    uint64_t periods;  /* in place of times */
    bool day_pair;     /* the days are as cell_day_pair() reads them */
    char dates[CELL_SHORT];
    char room[CELL_SHORT]; /* whatever was not understood as something else */
} packed_meeting_t;

/* Reads the next meeting and steps over it. Returns 1, or 0 at the end, or -1 if what comes next
 * lacks days or times, or has times left over. With an unknown `order` the dates are only copied to
 * `dates`. */
MUST_CHECK int packed_meeting_next(const char **text, date_order_t order, packed_meeting_t *packed);

#endif
