/* The journal in PostgreSQL: its head, and locking, appending and committing. */
#include "registry/journal/drivers/postgres.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "registry/journal/clock.h"
#include "registry/model/json.h"

#define UNSENT_LIMIT ((size_t)1 << 20)
#define HEAD_PATIENCE_MS 2000
#define ANNOUNCEMENT_BURST_MS 1000

/* Runs a query of the head row that gives a sequence number and the format. */
static int select_seq(postgres_store_t *store, const char *sql, int patience_ms, int64_t *seq)
{
    PGresult *result = postgres_query(store, sql, patience_ms);
    if (!result) {
        return -1;
    }
    bool found = PQntuples(result) == 1;
    *seq = found ? postgres_number_at(result, 0, 0) : 0;
    int status = found ? store_accept_format(&store->base, postgres_number_at(result, 0, 1))
                       : store_fail_damaged(&store->base, "it has no head row");
    PQclear(result);
    if (status < 0) {
        postgres_disconnect(store);
    }
    return status;
}

static int postgres_head(store_t *base, int64_t *seq)
{
    return select_seq((postgres_store_t *)base, "SELECT seq, format FROM millennium",
                      HEAD_PATIENCE_MS, seq);
}

static int postgres_probe(store_t *base)
{
    static const char sql[] = "SELECT current_setting('transaction_read_only')::bool "
                              "OR NOT has_table_privilege('journal', 'INSERT') "
                              "OR NOT has_table_privilege('millennium', 'UPDATE')";
    postgres_store_t *store = (postgres_store_t *)base;
    const bool was_connected = store->connection != NULL;
    PGresult *result = postgres_query(store, sql, HEAD_PATIENCE_MS);
    /* Silence may only mean that a firewall has forgotten this connection. */
    if (!result && was_connected) {
        result = postgres_query(store, sql, HEAD_PATIENCE_MS);
    }
    if (!result) {
        return -1;
    }
    bool writable = PQntuples(result) == 1 && *PQgetvalue(result, 0, 0) == 'f';
    PQclear(result);
    if (!writable) {
        /* The URL may lead to the new primary by now. */
        postgres_disconnect(store);
        return store_fail(base, "the database is read-only, or this user may not write to it");
    }
    return 0;
}

static int postgres_lock(store_t *base, int64_t *seq)
{
    postgres_store_t *store = (postgres_store_t *)base;
    if (postgres_prepare(store) < 0) {
        return -1;
    }
    /* A row lock is waited for in two steps, and each may take the whole timeout. */
    int result = select_seq(store, "BEGIN; EXECUTE lock_head",
                            2 * STORE_LOCK_WAIT_MS + HEAD_PATIENCE_MS, seq);
    store->locked = result == 0;
    store->last_seq = store->locked ? *seq : 0;
    store->leaving_format_1 = false;
    return result;
}

static void drop_unsent(postgres_store_t *store)
{
    mmpool_destroy(store->pool);
    store->pool = NULL;
}

static void postgres_unlock(store_t *base)
{
    postgres_store_t *store = (postgres_store_t *)base;
    if (store->locked && store->connection) {
        postgres_clean_up(store, "ROLLBACK");
    }
    store->locked = false;
    drop_unsent(store);
}

/* An announcement wakes every server and has it read, which in a rush costs more than the commit.
 * So after a burst they are spaced out, and those who heard one look again by themselves. */
static bool may_announce(postgres_store_t *store)
{
    const int64_t now = monotonic_ms();
    if (store->leaving_format_1 || store->announced_until > now + ANNOUNCEMENT_BURST_MS) {
        return false;
    }
    store->announced_until =
        (store->announced_until > now ? store->announced_until : now) + STORE_BUSY_POLL_MS;
    return true;
}

/* The statements that store the unsent rows, and with `commit` announce and commit them. */
static const char *unsent_sql(postgres_store_t *store, bool commit)
{
    mmpool_buf_t sql;
    mmpool_buf_init(&sql, store->pool);
    mmpool_buf_puts(&sql, "EXECUTE append (");
    for (size_t i = 0; i < POSTGRES_COLUMNS; i++) {
        const mmpool_buf_t *column = &store->columns[i];
        if (column->failed) {
            return NULL;
        }
        mmpool_buf_puts(&sql, "'{");
        mmpool_buf_append(&sql, column->data, column->length - 1);
        mmpool_buf_puts(&sql, "}', ");
    }
    mmpool_buf_printf(&sql, "%" PRId64 ")", store->last_seq);
    if (commit) {
        if (may_announce(store)) {
            mmpool_buf_printf(&sql, "; NOTIFY millennium, '%" PRId64 "'", store->last_seq);
        }
        mmpool_buf_puts(&sql, "; COMMIT");
    }
    return mmpool_buf_string(&sql);
}

static size_t unsent_size(const postgres_store_t *store)
{
    size_t size = 0;
    for (size_t i = 0; i < POSTGRES_COLUMNS; i++) {
        size += store->columns[i].length;
    }
    return size;
}

static int make_room(postgres_store_t *store)
{
    if (store->pool && unsent_size(store) > UNSENT_LIMIT) {
        const char *sql = unsent_sql(store, false);
        if ((sql ? postgres_run(store, sql) : store_fail_memory(&store->base)) < 0) {
            return -1;
        }
        drop_unsent(store);
    }
    if (!store->pool) {
        if (!(store->pool = mmpool_create())) {
            return store_fail_memory(&store->base);
        }
        for (size_t i = 0; i < POSTGRES_COLUMNS; i++) {
            mmpool_buf_init(&store->columns[i], store->pool);
        }
    }
    return 0;
}

static void put_number(mmpool_buf_t *column, int64_t number)
{
    json_put_int(column, number);
    mmpool_buf_putc(column, ',');
}

/* A quoted array element, inside a string constant. The session has standard_conforming_strings,
 * and is in UTF-8, where these bytes are never part of another character. */
static void put_text(mmpool_buf_t *column, const char *text)
{
    if (!text) {
        mmpool_buf_puts(column, "NULL,");
        return;
    }
    mmpool_buf_putc(column, '"');
    sql_put_escaped(column, text, "'\"\\");
    mmpool_buf_puts(column, "\",");
}

static int postgres_append(store_t *base, const journal_row_t *row)
{
    postgres_store_t *store = (postgres_store_t *)base;
    if (postgres_prepare(store) < 0 || make_room(store) < 0) {
        return -1;
    }
    put_number(&store->columns[0], row->seq);
    put_number(&store->columns[1], row->time);
    put_text(&store->columns[2], row->actor);
    put_text(&store->columns[3], row->kind);
    put_text(&store->columns[4], row->student);
    put_text(&store->columns[5], row->section);
    put_text(&store->columns[6], row->name);
    put_number(&store->columns[7], row->number);
    put_text(&store->columns[8], row->detail);
    store->last_seq = row->seq;
    return 0;
}

static int postgres_rewrite(store_t *base, const journal_row_t *row)
{
    mmpool_t *pool = mmpool_create();
    if (!pool) {
        return store_fail_memory(base);
    }
    mmpool_buf_t sql;
    mmpool_buf_init(&sql, pool);
    mmpool_buf_puts(&sql, "UPDATE journal SET name = ");
    sql_put_text(&sql, row->name);
    mmpool_buf_puts(&sql, ", detail = ");
    sql_put_text(&sql, row->detail);
    mmpool_buf_printf(&sql, " WHERE seq = %" PRId64, row->seq);
    const char *text = mmpool_buf_string(&sql);
    int result = text ? postgres_run((postgres_store_t *)base, text) : store_fail_memory(base);
    mmpool_destroy(pool);
    return result;
}

static int postgres_raise_format(store_t *base, int format)
{
    postgres_store_t *store = (postgres_store_t *)base;
    char sql[48];
    snprintf(sql, sizeof sql, "UPDATE millennium SET format = %d", format);
    store->leaving_format_1 = base->format == FORMAT_FIRST;
    return postgres_run(store, sql);
}

/* Release 1 reads the format's number only when it connects. Left connected, it would take the new
 * events for damage, and advise restoring a backup. So the commit that leaves format 1 is not
 * announced (everyone polls as well), and then ends release 1's sessions: on connecting again it
 * asks for an upgrade. Only that wording depends on this, so a failure here is none of the commit.
 */
static void dismiss_release_1(postgres_store_t *store)
{
    postgres_clean_up(
        store, "SELECT pg_terminate_backend(pid) FROM pg_stat_activity "
               "WHERE datname = current_database() AND pid <> pg_backend_pid() "
               "AND usename = current_user AND application_name = '" POSTGRES_RELEASE_1_NAME "'");
}

/* Others can see a commit that no standby has: one whose wait was cancelled, or ended by a restart.
 * The standby takes the log in order, so any later commit that writes and waits vouches for it.
 * Where there is no standby, all that can be seen is durable, and this one needs no sync. */
static const char vouch[] = "UPDATE millennium SET seq = seq;"
                            "SELECT set_config('synchronous_commit', 'off', true) "
                            "WHERE current_setting('synchronous_standby_names') = '';"
                            "COMMIT";

static commit_status_t postgres_commit(store_t *base)
{
    postgres_store_t *store = (postgres_store_t *)base;
    if (!store->pool && store->last_seq <= store->durable_seq) {
        postgres_unlock(base);
        return COMMIT_DONE;
    }
    const char *sql = store->pool ? unsent_sql(store, true) : vouch;
    if (!sql) {
        postgres_unlock(base);
        store_fail_memory(base);
        return COMMIT_FAILED;
    }
    PGresult *result =
        postgres_query(store, sql, store->pool ? POSTGRES_PATIENCE_MS : STORE_LOCK_WAIT_MS);
    const bool answered = result != NULL;
    PQclear(result);
    store->locked = false;
    drop_unsent(store);
    if (!answered) {
        /* An SQLSTATE is the database saying no. Without one, only the answer may have been lost.
         */
        return store->state[0] ? COMMIT_FAILED : COMMIT_IN_DOUBT;
    }
    if (store->warning[0]) {
        store_fail(base, "the commit may not have reached the standby: %s", store->warning);
        return COMMIT_IN_DOUBT;
    }
    store->durable_seq = store->last_seq;
    if (store->leaving_format_1) {
        dismiss_release_1(store);
    }
    return COMMIT_DONE;
}

/* One message, so that the lock is never held while we are waited for. A cache needs no sync. */
static int postgres_change(store_t *base, const char *sql)
{
    char *all;
    if (asprintf(&all,
                 "BEGIN; SET LOCAL synchronous_commit = off; SELECT FROM millennium FOR UPDATE;"
                 "%s; COMMIT",
                 sql) < 0) {
        return store_fail_memory(base);
    }
    int result = postgres_run((postgres_store_t *)base, all);
    free(all);
    return result;
}

static int postgres_check(store_t *base)
{
    int64_t difference;
    if (select_seq((postgres_store_t *)base,
                   "SELECT seq - (SELECT coalesce(max(seq), 0) FROM journal), format "
                   "FROM millennium",
                   POSTGRES_PATIENCE_MS, &difference) < 0) {
        return -1;
    }
    return difference ? store_fail_damaged(base, "its journal does not end where its head says")
                      : 0;
}

static int postgres_listen(store_t *base, int64_t *seq)
{
    postgres_store_t *store = (postgres_store_t *)base;
    if (store->connection && !store->listening) {
        PGresult *result = postgres_query(store, "LISTEN millennium", HEAD_PATIENCE_MS);
        store->listening = result != NULL;
        PQclear(result);
    }
    if (!store->listening || !PQconsumeInput(store->connection)) {
        postgres_disconnect(store);
        return -1;
    }
    for (PGnotify *notice; (notice = PQnotifies(store->connection)); PQfreemem(notice)) {
        int64_t announced = sql_number(notice->extra);
        *seq = announced > *seq ? announced : *seq;
    }
    return PQsocket(store->connection);
}

const driver_t postgres_driver = {
    .size = sizeof(postgres_store_t),
    .shared = true,
    .poll_ms = 250,
    .open = postgres_open,
    .create = postgres_create,
    .close = postgres_close,
    .head = postgres_head,
    .scan = postgres_scan,
    .probe = postgres_probe,
    .lock = postgres_lock,
    .append = postgres_append,
    .rewrite = postgres_rewrite,
    .raise_format = postgres_raise_format,
    .commit = postgres_commit,
    .unlock = postgres_unlock,
    .purge = postgres_purge,
    .select = postgres_select,
    .change = postgres_change,
    .tables_named = "pg_class WHERE pg_table_is_visible(oid) AND relname =",
    /* Compressing would be done under the lock, and samples would outlast an erasure. */
    .tune_recap = "ALTER TABLE recap ALTER data SET STORAGE EXTERNAL, ALTER data SET STATISTICS 0;",
    .clear_recap = "TRUNCATE recap",
    .check = postgres_check,
    .listen = postgres_listen,
};
