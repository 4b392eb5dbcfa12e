/* A file's rows, with a role for each column that is read. Internal to the importer. */
#ifndef REGISTRY_IMPORT_COLUMNS_SHEET_H
#define REGISTRY_IMPORT_COLUMNS_SHEET_H

#include "base/result.h"
#include "registry/files/grid.h"
#include "registry/import/options.h"
#include "registry/model/specs.h"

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

typedef struct {
    report_t *report;
    scratch_t *scratch;
    table_t table;
    const char *zone;

    grid_row_t header;
    bool ragged;      /* a row's length says nothing, as in a workbook */
    grid_row_t *rows; /* below the header */
    size_t row_count;
    size_t unfolded;          /* how many of them sheet_split_meeting_sets() made */
    report_column_t *columns; /* a NULL header marks one with nothing in it */
    size_t column_count;
    unsigned char (*ranks)[ROLE_COUNT]; /* by column */
    bool filtered[GRID_MAX_COLUMNS];    /* by --where */
    binding_t bindings[ROLE_COUNT];

    bool joins_labels;      /* `section` is a label such as 01, and needs its course */
    bool course_in_section; /* there is no course but the one in `MATH-101-01` */
    bool title_in_course;   /* as in `CS 101 - Programming` */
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

/*
 * The steps of reading, in order. Each reports what is wrong, and one that returns -1 leaves
 * nothing for the next to work on.
 */

/* Decodes the file and finds its header and rows. */
MUST_CHECK int sheet_load(sheet_t *sheet, const import_options_t *options, const char *bytes,
                          size_t size);

/* Applies --set and --map. */
MUST_CHECK int sheet_bind_options(sheet_t *sheet, const import_options_t *options);

/* Applies --where and skip_rows, and reports rows that are wider than the header. */
MUST_CHECK int sheet_filter(sheet_t *sheet, const import_options_t *options);

/* Gives the other columns their roles, and asks where that is in doubt. */
void sheet_match(sheet_t *sheet);

/* Leaves out totals, cancelled classes and people who are not students. Asks which term. */
void sheet_leave_out_rows(sheet_t *sheet);

/* Gives each further set of meeting columns (`Days2`, `Lab Start`) a row of its own. */
void sheet_split_meeting_sets(sheet_t *sheet);

/* Keeps such columns from competing with the first set. Part of sheet_match(). */
void sheet_set_twins_aside(sheet_t *sheet);

/* Whether the row has no section or seats, and so stays or goes with the row above it. */
bool sheet_row_is_attached(const sheet_t *sheet, const grid_row_t *row);

/* Tells how the rest of the file can be imported, if rows had errors. */
void sheet_advise(sheet_t *sheet);

/* Settles the order of dates, the clock and the times of periods, or asks. */
void sheet_find_conventions(sheet_t *sheet);

/* Asks about columns that tie, and fields that lack one. Part of sheet_match(). */
void sheet_ask(sheet_t *sheet);

/* Says of each column how it is read, or what it might have been. Part of sheet_match(). */
void sheet_describe(sheet_t *sheet);

/* The role that the column plays, or ROLE_COUNT. */
column_role_t sheet_role_of(const sheet_t *sheet, size_t column);

/* Whether the file came from another system, whose `Reserved` or `Weeks` may not be ours. */
bool sheet_is_foreign(const sheet_t *sheet);

/* Whether any of the column's cells has a value that `fits`. */
bool sheet_column_has(const sheet_t *sheet, size_t column, bool (*fits)(const char *value));

/* Decides which columns name the course and the section. Part of sheet_match(). */
void sheet_match_course(sheet_t *sheet);
void sheet_match_section(sheet_t *sheet);

/* Binds the role to the best free column. `accepts`, if not NULL, narrows the choice. */
typedef bool (*column_test_t)(sheet_t *sheet, size_t column);
bool sheet_choose(sheet_t *sheet, column_role_t role, column_test_t accepts);

/* Frees the role's column, unless the user chose it. */
void sheet_unbind(sheet_t *sheet, column_role_t role);

/* Whether half or more of the column's values pass; so does a column with none. */
bool sheet_column_fits(const sheet_t *sheet, size_t column, bool (*fits)(const char *value));

/* Asks where a required role is to come from. */
void sheet_ask_for(sheet_t *sheet, column_role_t role);

/* The column with this header or letter, or NO_COLUMN after reporting that there is none. */
size_t sheet_column_named(sheet_t *sheet, const char *name);

/* Whether the role has a column or a constant. */
bool sheet_has(const sheet_t *sheet, column_role_t role);

/* The role's cell, with any line breaks at its ends; "" if there is none. */
const char *sheet_lines(const sheet_t *sheet, const grid_row_t *row, column_role_t role);

/* The same, trimmed. */
const char *sheet_text(const sheet_t *sheet, const grid_row_t *row, column_role_t role);

/* The same, as an identifier: ASCII digits and letters for full-width ones, and no `.0`. */
const char *sheet_id(const sheet_t *sheet, const grid_row_t *row, column_role_t role);

/* Whether `id` can be used, after reporting why not. */
bool sheet_check_id(const sheet_t *sheet, const grid_row_t *row, column_role_t role,
                    const char *id);

/* The row's course and section, from whichever columns hold them. The section is not joined. */
const char *sheet_course(const sheet_t *sheet, const grid_row_t *row);
const char *sheet_section(const sheet_t *sheet, const grid_row_t *row);

/* The title after the course's code, where `title_in_course`. */
const char *sheet_course_title(const sheet_t *sheet, const grid_row_t *row);

/* The length of the course in a section's name such as `MATH*101*01`, or 0. */
size_t course_length_in(const char *section);

/* Whether two codes name one course. */
bool course_is_same(const char *a, const char *b);

/* The given and family names as one. */
const char *sheet_person(const sheet_t *sheet, const grid_row_t *row);

/* Reads a date and time in the term's zone; blank is 0. Returns -1 if it is not one. */
MUST_CHECK int sheet_instant(const sheet_t *sheet, const char *text, int64_t *instant);

/* Reports the role's `value` in a row. Returns -1. */
int sheet_error(const sheet_t *sheet, const grid_row_t *row, column_role_t role, const char *value,
                const char *message);

/* Rows that share a warning, so that it is given once. */
typedef struct {
    size_t count;
    size_t first_row;
} tally_t;

void tally_add(tally_t *tally, const grid_row_t *row);

/* Warns "`what`: row 7 and 2 more", if there are any. */
void tally_warn(const tally_t *tally, report_t *report, const char *what);

#endif
