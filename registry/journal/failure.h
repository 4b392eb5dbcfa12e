/* The wording of a store's failures, which is the same for every database. Private to this
 * folder. */
#ifndef REGISTRY_JOURNAL_FAILURE_H
#define REGISTRY_JOURNAL_FAILURE_H

#include "base/result.h"
#include "registry/journal/store.h"

/* Sets `store->error` to the store's name and this text, as one line. Returns -1. */
int store_fail(store_t *store, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The failures that every database shares. Each returns -1. */
int store_fail_memory(store_t *store);
int store_fail_missing(store_t *store);
int store_fail_exists(store_t *store);
int store_fail_busy(store_t *store);
int store_fail_read(store_t *store);
int store_fail_damaged(store_t *store, const char *why);
int store_fail_event(store_t *store, int64_t seq, const char *why);

/* For an event with a "kind" or "field" of this name, which this release lacks. Returns -1. */
int store_fail_unknown(store_t *store, int64_t seq, const char *what, const char *name);

/* Sets `store->format` and returns 0 if this release can read the format. */
MUST_CHECK int store_accept_format(store_t *store, int64_t format);

/* Returns 0 if this machine has the time zone. The C library would use UTC without a word. */
MUST_CHECK int store_accept_zone(store_t *store, const char *zone);

/* Copies the store's error out if `result` is negative, and returns -1 then and `result` if not. */
MUST_CHECK int store_report(const store_t *store, int result, store_error_t *error);

#endif
