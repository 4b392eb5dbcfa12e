/* The recap is the term's state as of one event, so that only later ones need be replayed. It is
 * only a cache. Private to this folder.
 *
 * It is written in short transactions, under an id of its own. The first stores part 0, the claim,
 * before the journal is read. Each piece is then stored only if the claim is still there, and the
 * last transaction seals the claim with the recap's `seq`. An erasure's commit empties the table,
 * so it either comes before the claim, and what is read is clean, or it ends the writing. A newer
 * claim ends it in the same way. Whatever returns -1 has left its reason in the store's `error`. */
#ifndef REGISTRY_JOURNAL_RECAP_H
#define REGISTRY_JOURNAL_RECAP_H

#include "base/result.h"
#include "registry/journal/cache.h"

typedef struct {
    int64_t id;
    int64_t seq, time; /* of the last event that it covers */
    int64_t events;    /* how many describe the state */
    char checksum[CACHE_CHECKSUM_SIZE];
} recap_t;

/* Finds the recap that this build made of this journal, or makes `*recap` all zero. */
MUST_CHECK int recap_find(store_t *store, recap_t *recap);

/* The linked term that the recap holds, if it is sound and ends before `before` (0 for anywhere).
 * Otherwise NULL, which is no failure. `*time` is its last event's. */
term_t *recap_load(store_t *store, int64_t before, int64_t *time);

/* Starts a recap, and gives its id. Without the lock. */
MUST_CHECK int recap_claim(store_t *store, int64_t *id);

/* Stores a term that was read after the claim, in place of the last recap. Without the lock. */
MUST_CHECK int recap_save(store_t *store, int64_t id, const term_t *term, int64_t time);

/* Removes every recap, finished or not, as part of what is then committed. With the lock. */
MUST_CHECK int recap_clear(store_t *store);

#endif
