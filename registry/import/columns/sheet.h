/* A file's rows, with a role for each column that is read, and the value of a role in a row.
 * Internal to the importer. */
#ifndef REGISTRY_IMPORT_COLUMNS_SHEET_H
#define REGISTRY_IMPORT_COLUMNS_SHEET_H

#include "base/result.h"
#include "registry/files/grid.h"
#include "registry/import/cells/cells.h"
#include "registry/import/columns/headers.h"
#include "registry/import/options.h"
#include "registry/import/report.h"

#define NO_COLUMN SIZE_MAX

enum {
    SHEET_MAX_BELLS = 64
};

/* Where a role's values come from. With both, the constant fills the column's blank cells. */
typedef struct {
    size_t column;
    const char *constant;
    rank_t rank;
    bool in_doubt;    /* another column has as good a claim */
    bool drops_point; /* every value is a whole number that a program wrote as 123.0 */
} binding_t;

/* A row that is not imported, but bears on what a sync removes. */
typedef struct {
    grid_row_t row;
    bool is_gone; /* marked as cancelled; otherwise its record is to be left alone */
} aside_t;

typedef struct {
    report_t *report;
    scratch_t *scratch;
    table_t table;
    const char *zone;

    pair_list_t maps; /* the user's, whose headers help to tell a header from data */
    grid_row_t header;
    bool ragged;      /* a row's length says nothing, as in a workbook */
    grid_row_t *rows; /* below the header */
    size_t row_count;
    size_t added_rows; /* how many of them sheet_split_meeting_sets() made */
    aside_t *asides;
    size_t aside_count;
    report_column_t *columns; /* a NULL header marks one with nothing in it */
    size_t column_count;
    unsigned char (*ranks)[ROLE_COUNT]; /* by column */
    bool filtered[GRID_MAX_COLUMNS];    /* by --where */
    binding_t bindings[ROLE_COUNT];
    standard_columns_t standard; /* of the table's records, whether or not the file has them */
    column_role_t standard_roles[STANDARD_MAX];

    bool joins_labels;      /* `section` is a label such as 01, and needs its course */
    bool course_in_section; /* there is no course but the one in `MATH-101-01` */
    bool title_in_course;   /* as in `CS 101 - Programming` */
    bool days_hold_times;   /* each weekday's column has that day's meetings */
    bool asked_of_times;    /* which column has days or times */
    bool bare_is_hours;     /* `9-11` is not periods */
    date_order_t date_order;
    int year; /* in which ranges of dates that have none begin */
    bool twelve_hour;
    bool dash_is_run; /* `M-W` has Tuesday in it */
    struct {
        int start, end;
    } bells[SHEET_MAX_BELLS];
    size_t bell_count;
} sheet_t;

/* Starts a sheet with no rows and no roles. */
void sheet_init(sheet_t *sheet, report_t *report, table_t table, const char *zone);

/* The role that the column plays, or ROLE_COUNT. */
column_role_t sheet_role_of(const sheet_t *sheet, size_t column);

/* Whether the file came from another system, whose `Reserved` or `Weeks` may not be ours. */
bool sheet_is_foreign(const sheet_t *sheet);

/* Whether the role has a column or a constant. */
static inline bool sheet_has(const sheet_t *sheet, column_role_t role)
{
    return sheet->bindings[role].column != NO_COLUMN || sheet->bindings[role].constant != NULL;
}

/* Whether any weekday has a column of its own. */
bool sheet_has_weekdays(const sheet_t *sheet);

/* Whether --set gave the role this value. */
bool sheet_is_set(const sheet_t *sheet, column_role_t role, const char *value);

/* Counts a row as left out, and remembers it. */
void sheet_set_aside(sheet_t *sheet, const grid_row_t *row, bool is_gone);

/* Replaces one cell with `text`, which must live as long as the sheet. */
void sheet_put(sheet_t *sheet, grid_row_t *row, size_t column, const char *text);

/* The role's cell, with any line breaks at its ends; "" if there is none. */
const char *sheet_lines(const sheet_t *sheet, const grid_row_t *row, column_role_t role);

/* The same, trimmed. */
const char *sheet_text(const sheet_t *sheet, const grid_row_t *row, column_role_t role);

/* The same, as an identifier: ASCII digits and letters for full-width ones, and no `.0`. */
const char *sheet_id(const sheet_t *sheet, const grid_row_t *row, column_role_t role);

/* Returns -1 after reporting why `id` cannot be an identifier. */
MUST_CHECK int sheet_check_id(const sheet_t *sheet, const grid_row_t *row, column_role_t role,
                              const char *id);

/* Reports the role's `value` in a row. Returns -1. */
int sheet_error(const sheet_t *sheet, const grid_row_t *row, column_role_t role, const char *value,
                const char *message);

#endif
