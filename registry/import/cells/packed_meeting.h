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
    bool is_bare;      /* `9-11`: `periods` is one reading of it, and the times are the other */
    bool is_exam;
    bool is_single;  /* it has one date, which gives its day */
    bool days_lead;  /* private: nothing after the times is a day */
    bool takes_bare; /* private */
    char dates[CELL_SHORT];
    char room[CELL_SHORT]; /* whatever was not understood as something else */
} packed_meeting_t;

/* Reads the next meeting and steps over it. Returns 1, or 0 at the end, or -1 if what comes next
 * lacks days or times, or has times left over. With an unknown `order` the dates are only copied to
 * `dates`. */
MUST_CHECK int packed_meeting_next(const char **text, date_order_t order, packed_meeting_t *packed);

/* The same in a cell whose column gives the `days`, where a number that leads is a period. */
MUST_CHECK int packed_meeting_on(const char **text, unsigned days, date_order_t order,
                                 packed_meeting_t *packed);

/* Reads `9-11` and nothing else. Returns -1 for any other text. */
MUST_CHECK int packed_meeting_bare(const char *text, packed_meeting_t *packed);

#endif
