/* What the files of the PostgreSQL driver share. */
#ifndef REGISTRY_JOURNAL_DRIVERS_POSTGRES_H
#define REGISTRY_JOURNAL_DRIVERS_POSTGRES_H

#include <libpq-fe.h>

#include "base/result.h"
#include "registry/journal/driver.h"
#include "registry/journal/sql.h"

#define POSTGRES_COLUMNS 9
#define POSTGRES_PAGE_ROWS 10000

/* The application_name of release 1's sessions, and of later ones: see dismiss_release_1. */
#define POSTGRES_RELEASE_1_NAME "millennium"
#define POSTGRES_SESSION_NAME "millennium journal"

/* How long the database may take over a statement before the connection is given up. */
#define POSTGRES_PATIENCE_MS 30000

typedef struct {
    store_t base;
    PGconn *connection; /* NULL while there is none */
    bool several_hosts;
    bool has_secret;       /* the secret has been read, and must not change */
    bool locked;           /* a transaction is open, so a lost connection must not be replaced */
    bool leaving_format_1; /* in the open transaction */
    bool prepared;         /* see postgres_prepare */
    bool listening, sent_ahead;
    char warning[160];   /* that the last query gave, or "" */
    int64_t last_seq;    /* of the journal, as the open transaction has it */
    int64_t durable_seq; /* up to which a commit on this connection has waited for any standby */
    int64_t announced_until; /* the monotonic_ms up to which announcements are used up */
    char state[6];           /* the last failure's SQLSTATE, or "" if the database gave none */

    /* Rows appended and not yet sent, as the text of one array for each column. */
    mmpool_t *pool;
    mmpool_buf_t columns[POSTGRES_COLUMNS];
} postgres_store_t;

/* Checks the URL and names the store, then connects. Returns 0 or -1. */
MUST_CHECK int postgres_connect(postgres_store_t *store);

/* The driver's `open` and `close`. */
MUST_CHECK int postgres_open(store_t *base);
void postgres_close(store_t *base);

/* Sends one or more statements, and returns the last result for the caller to clear. Outside a
 * transaction it connects again if it must. Any failure returns NULL and drops the connection,
 * which ends the transaction. */
PGresult *postgres_query(postgres_store_t *store, const char *sql, int patience_ms);

/* Gives this connection, and each that replaces it, the statements `lock_head`, `next_page(after)`
 * and `append(an array for each column, last seq)`. A writer runs them for every batch, so they are
 * planned only once. Returns 0 or -1. */
MUST_CHECK int postgres_prepare(postgres_store_t *store);

/* Lets the database start on the query, which must be the next that postgres_query is given. */
void postgres_send_ahead(postgres_store_t *store, const char *sql);

/* postgres_query, for statements whose result is of no interest. Returns 0 or -1. */
MUST_CHECK int postgres_run(postgres_store_t *store, const char *sql);

/* For a statement that only tidies up. Its failure drops the connection, which tidies up as well,
 * and must not hide the error that came first. */
void postgres_clean_up(postgres_store_t *store, const char *sql);

/* Drops the connection, if there is one. */
void postgres_disconnect(postgres_store_t *store);

/* A result's cell as a number. */
static inline int64_t postgres_number_at(const PGresult *result, int row, int column)
{
    return sql_number(PQgetvalue(result, row, column));
}

/* The driver's functions of the same names. */
MUST_CHECK int postgres_scan(store_t *base, const store_query_t *query, row_visitor_t visit,
                             void *context);
MUST_CHECK int postgres_select(store_t *base, const char *sql, columns_visitor_t visit,
                               void *context);
MUST_CHECK int postgres_create(store_t *base);
MUST_CHECK int postgres_purge(store_t *base);

#endif
