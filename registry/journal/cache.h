/* What the two caches share: the recap and the history index. Each is a table beside the journal,
 * made on first use, in SQL that both databases take. Private to this folder.
 * Whatever returns -1 has left its reason in the store's `error`. */
#ifndef REGISTRY_JOURNAL_CACHE_H
#define REGISTRY_JOURNAL_CACHE_H

#include "base/result.h"
#include "registry/journal/driver.h"
#include "registry/journal/sql.h"

#define CACHE_CHECKSUM_SIZE 33

/* Returns 1 if the database has the table, 0 if not, or -1. */
MUST_CHECK int cache_exists(store_t *store, const char *table);

/* Runs a query that gives one number, and sets `*number` to it, or to 0 for NULL or no row. */
MUST_CHECK int cache_select_number(store_t *store, const char *sql, int64_t *number);

/* The driver's `change`, for SQL that memory may have run out for. */
MUST_CHECK int cache_change(store_t *store, mmpool_buf_t *sql);

/* A hash in hex of the term's secret, a label and a text. */
void cache_checksum(const store_t *store, const char *label, const char *text,
                    char checksum[CACHE_CHECKSUM_SIZE]);

#endif
