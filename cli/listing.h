/* A table of results: aligned on a terminal, and otherwise tab-separated, one line a row. */
#ifndef CLI_LISTING_H
#define CLI_LISTING_H

#include "base/result.h"
#include "cli/cli.h"
#include "registry/import/columns/standard.h"

#define LISTING_MAX_COLUMNS 12

/* Lack of memory is remembered, and reported by listing_print. */
typedef struct {
    mmpool_buf_t cells; /* each ends in a NUL, but for the last */
    size_t columns, count;
    const char *zone;
} listing_t;

/* Starts a table. `headings` has a space between names; NULL gives two columns and no heading, for
 * a record's fields and values. Instants are shown in `zone`, which is borrowed. */
void listing_start(listing_t *listing, const cli_t *cli, const char *headings, const char *zone);

/* Each of these starts the next cell. What is not set is left empty. */
void listing_cell(listing_t *listing, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void listing_text(listing_t *listing, const char *text);
void listing_instant(listing_t *listing, int64_t instant);
void listing_credits(listing_t *listing, int32_t credits);
void listing_groups(listing_t *listing, const group_t *groups, size_t count);

/* Adds to the current cell. */
void listing_append(listing_t *listing, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds "; " to the current cell, unless it is empty. */
void listing_separate(listing_t *listing);

/* Adds `label` and the instant to the current cell, if the instant is set. */
void listing_append_instant(listing_t *listing, const char *label, int64_t instant);

/* A row of name and value, for one of the record's standard columns or for each. */
void listing_field(listing_t *listing, const standard_column_t *column, const void *record);
void listing_fields(listing_t *listing, const record_type_t *type, const void *record);

/* Writes the table to standard output, and returns an exit status. */
MUST_CHECK int listing_print(listing_t *listing);

#endif
