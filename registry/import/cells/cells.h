/*
 * Parsers for the ways in which people write one value in one cell. They take trimmed UTF-8,
 * allocate nothing and may be called from any thread. Each returns 0, or -1 when the text is not
 * of its kind.
 */
#ifndef REGISTRY_IMPORT_CELLS_CELLS_H
#define REGISTRY_IMPORT_CELLS_CELLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/result.h"
#include "registry/import/cells/scan.h"

/* A year in which every day and month is a date. */
enum {
    CELL_LEAP_YEAR = 2024
};

typedef enum {
    DATE_ORDER_UNKNOWN,
    DATE_ORDER_MDY,
    DATE_ORDER_DMY,
    DATE_ORDER_YMD,
} date_order_t;

/* Whether the cell says that there is no value: blank, `TBA`, `ARRANGED`, `N/A` and the like. */
bool cell_is_absent(const char *text);

/* Whether the cell is blank or says no: `N`, `false`, `0`, `none`. */
bool cell_is_no(const char *text);

/* Weekdays as a mask with Monday in bit 0. */
MUST_CHECK int cell_days(const char *text, unsigned *days);

/* `M-W`, `Tue-Thu`: these two days as often as the run of three, so cell_days() refuses them. */
MUST_CHECK int cell_day_pair(const char *text, unsigned *days);

/* A time of day, in minutes after midnight. */
MUST_CHECK int cell_time(const char *text, int *minutes);

/* `9:00-9:50`, `1130-1PM`. An end's AM or PM also serves a start that has none. */
MUST_CHECK int cell_time_range(const char *text, int *start, int *end);

/* `9-11`: whole hours or periods, which only the whole file can tell. Both are from 1 to 24. */
MUST_CHECK int cell_bare_range(const char *text, int *first, int *last);

/* Whether something like `9:00` or `8h30` is anywhere in the text. */
bool cell_has_clock(const char *text);

/* Whether a time anywhere in the text has its AM or PM. */
bool cell_has_am_pm(const char *text);

/* Minutes: `1:30`, `90`, `50 min`, `1.5 hours`. A bare number under 10 is hours. */
MUST_CHECK int cell_duration(const char *text, int *minutes);

/* Days since 1970. With an unknown order, a date that needs one fails. */
MUST_CHECK int cell_date(const char *text, date_order_t order, int32_t *day);

/* Two dates with a dash or `to` between them. */
MUST_CHECK int cell_date_range(const char *text, date_order_t order, int32_t *first, int32_t *last);

/* Whether the text is a range of dates in some order, with or without years. */
bool cell_is_date_range(const char *text);

/* Writes out a range with no years, such as `08/26-12/13`. Returns -1 for any other text. */
MUST_CHECK int cell_add_years(const char *text, int first_year, int last_year,
                              char range[CELL_SHORT]);

/* A date and perhaps a time. `offset` is seconds east of UTC, where the cell gives one. */
typedef struct {
    int32_t day;
    int second;
    bool has_offset;
    int offset;
} cell_moment_t;

MUST_CHECK int cell_moment(const char *text, date_order_t order, cell_moment_t *moment);

/* A whole number that is not negative: `30`, `30.0`, `1,200`, `30 seats`. */
MUST_CHECK int cell_count(const char *text, uint32_t *count);

/* Credits in hundredths: one value, or the ends of `1-6`, `1 TO 4 hours.` or `3 OR 4`. */
typedef struct {
    uint32_t least, most;
    bool either; /* nothing between the two */
} cell_credits_t;

MUST_CHECK int cell_credits(const char *text, cell_credits_t *credits);

/* Numbers from 1 to 64 as a mask with 1 in bit 0: `1-8,10`, `1-16 odd`, `2-16周(双)`, `第3-4节`. */
MUST_CHECK int cell_number_list(const char *text, uint64_t *mask);

/* What a meeting or a section is for. Those after KIND_LECTURE go with a lecture. */
typedef enum {
    KIND_OTHER,
    KIND_EXAM,
    KIND_LECTURE,
    KIND_LAB,
    KIND_DISCUSSION,
    KIND_TUTORIAL,
    KIND_COUNT
} cell_kind_t;

/* The kind that a word, a code or a label such as `LEC001` names. */
cell_kind_t cell_kind(const char *text);

/* Its name in English. Static. */
const char *cell_kind_name(cell_kind_t kind);

/* `majors:10`, and perhaps a time after `until`, `:` or `@`. Both pointers are into the text. */
typedef struct {
    size_t group_length;
    int seats;
    const char *until; /* NULL if there is no time */
    const char *next;  /* the reservation after a comma, or else the end */
} cell_reservation_t;

MUST_CHECK int cell_reservation(const char *text, cell_reservation_t *reservation);

#endif
