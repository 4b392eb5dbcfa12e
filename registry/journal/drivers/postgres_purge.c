/* Getting rewritten rows out of PostgreSQL's files. */
#include "registry/journal/clock.h"
#include "registry/journal/drivers/postgres.h"

#define VACUUM_PATIENCE_MS 600000
#define READER_PAUSE_US 50000

/* VACUUM keeps, without a word, the old rows that any snapshot could still see. This finds what
 * holds one from before the last erasure: a transaction, a reader, a standby or a slot. */
static const char older_readers[] =
    "SELECT FROM (SELECT backend_xid FROM pg_stat_activity"
    "  UNION ALL SELECT backend_xmin FROM pg_stat_activity"
    "    WHERE coalesce(datname, current_database()) = current_database()"
    "  UNION ALL SELECT xmin FROM pg_replication_slots) AS held (id) "
    "WHERE age(id) >= (SELECT age(xmin) FROM journal WHERE kind = 'student_erased'"
    "  ORDER BY seq DESC LIMIT 1)";

static int await_older_readers(postgres_store_t *store)
{
    for (int64_t deadline = monotonic_ms() + STORE_LOCK_WAIT_MS; monotonic_ms() < deadline;) {
        PGresult *result = postgres_query(store, older_readers, POSTGRES_PATIENCE_MS);
        if (!result) {
            return -1;
        }
        int count = PQntuples(result);
        PQclear(result);
        if (count == 0) {
            return 0;
        }
        sleep_us(READER_PAUSE_US);
    }
    return store_fail_read(&store->base);
}

int postgres_purge(store_t *base)
{
    postgres_store_t *store = (postgres_store_t *)base;
    if (await_older_readers(store) < 0) {
        return -1;
    }
    /* The planner's statistics hold samples of the rows, so they are taken anew. */
    PGresult *result = postgres_query(store, "VACUUM (FULL, ANALYZE) journal", VACUUM_PATIENCE_MS);
    if (!result) {
        return -1;
    }
    PQclear(result);
    /* For a user who does not own the table, it is skipped with no more than a warning. */
    return store->warning[0] ? store_fail(base, "%s", store->warning) : 0;
}
