/* What a header says about the role of its column. Pure. */
#ifndef REGISTRY_IMPORT_COLUMNS_HEADERS_H
#define REGISTRY_IMPORT_COLUMNS_HEADERS_H

#include "registry/import/cells/scan.h"
#include "registry/import/columns/roles.h"

/* How sure it is that a column plays a role. */
typedef enum {
    RANK_NONE,
    RANK_HINT,  /* offered to the user, and never taken unasked */
    RANK_UNFIT, /* the header says so, but the values do not */
    RANK_WEAK,  /* taken when there is nothing better */
    RANK_STRONG,
    RANK_EXACT,
    RANK_CHOSEN, /* by --map or --set */
} rank_t;

/* The table's role with this name, or ROLE_COUNT. */
column_role_t role_named(const char *name, table_t table);

/* A header as it is compared: lower case, letters and digits only. */
void header_key(const char *header, char key[CELL_SHORT]);

/*
 * Takes from a key what tells one of a row's meetings from another, as in `days2` or `labdays`.
 * Returns a number that stands for what was taken.
 */
unsigned header_stem(char key[CELL_SHORT]);

/* Fills `ranks` with what the header alone says. Returns whether it says anything. */
bool header_rank(const char *header, table_t table, unsigned char ranks[ROLE_COUNT]);

/* Whether the header's days, times or dates would be an exam's or a deadline's, and not a class's.
 */
bool header_is_of_other_event(const char *header);

/* Then marks the other roles that part of the header hints at. */
void header_hint(const char *header, table_t table, unsigned char ranks[ROLE_COUNT]);

#endif
