/* The journal in SQLite: reading, locking, appending and committing. */
#include "registry/journal/drivers/sqlite.h"

#include <stdio.h>
#include <string.h>

#define SCAN                                                                                       \
    "SELECT " ROW_COLUMNS " FROM journal WHERE seq > ?1 AND seq < ?2 "                             \
    "AND (?3 IS NULL OR student = ?3) AND (?4 IS NULL OR section = ?4) ORDER BY seq "

static const char *const statements[SQL_COUNT] = {
    [SQL_HEAD] = "SELECT max(seq) FROM journal",
    [SQL_FORMAT] = "PRAGMA user_version",
    [SQL_SCAN] = (SCAN "LIMIT ?5"),
    [SQL_SCAN_BACK] = (SCAN "DESC LIMIT ?5"),
    [SQL_BEGIN] = "BEGIN IMMEDIATE",
    [SQL_APPEND] = ("INSERT INTO journal (" ROW_COLUMNS ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"),
    [SQL_REWRITE] = "UPDATE journal SET name = ?, detail = ? WHERE seq = ?",
    [SQL_COMMIT] = "COMMIT",
};

static sqlite3_stmt *prepared(sqlite_store_t *store, sqlite_statement_t which)
{
    if (!store->statements[which] &&
        sqlite3_prepare_v3(store->db, statements[which], -1, SQLITE_PREPARE_PERSISTENT,
                           &store->statements[which], NULL) != SQLITE_OK) {
        sqlite_fail(store);
    }
    return store->statements[which];
}

static int execute(sqlite_store_t *store, sqlite_statement_t which)
{
    sqlite3_stmt *statement = prepared(store, which);
    if (!statement) {
        return -1;
    }
    int result = sqlite3_step(statement) == SQLITE_DONE ? 0 : sqlite_fail(store);
    sqlite3_reset(statement);
    return result;
}

static int bind_text(sqlite3_stmt *statement, int position, const char *text)
{
    return sqlite3_bind_text(statement, position, text, -1, SQLITE_STATIC);
}

static int select_number(sqlite_store_t *store, sqlite_statement_t which, int64_t *number)
{
    sqlite3_stmt *select = prepared(store, which);
    if (!select) {
        return -1;
    }
    int result = sqlite3_step(select) == SQLITE_ROW ? 0 : sqlite_fail(store);
    *number = sqlite3_column_int64(select, 0);
    sqlite3_reset(select);
    return result;
}

static int read_head(sqlite_store_t *store, int64_t *seq)
{
    int64_t format;
    if (select_number(store, SQL_HEAD, seq) < 0 || select_number(store, SQL_FORMAT, &format) < 0) {
        return -1;
    }
    return store_accept_format(&store->base, format);
}

static int sqlite_head(store_t *base, int64_t *seq)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    return sqlite_check_files(store) < 0 ? -1 : read_head(store, seq);
}

static const char *column_text(sqlite3_stmt *select, int column)
{
    return (const char *)sqlite3_column_text(select, column);
}

static int visit_rows(sqlite_store_t *store, sqlite3_stmt *select, row_visitor_t visit,
                      void *context)
{
    int status;
    while ((status = sqlite3_step(select)) == SQLITE_ROW) {
        journal_row_t row = {
            .seq = sqlite3_column_int64(select, 0),
            .time = sqlite3_column_int64(select, 1),
            .actor = column_text(select, 2),
            .kind = column_text(select, 3),
            .student = column_text(select, 4),
            .section = column_text(select, 5),
            .name = column_text(select, 6),
            .number = sqlite3_column_int64(select, 7),
            .detail = column_text(select, 8),
        };
        /* A column that there was no memory for looks like NULL. */
        if (sqlite3_errcode(store->db) == SQLITE_NOMEM) {
            return store_fail_memory(&store->base);
        }
        int result = visit(context, &row);
        if (result != 0) {
            return result;
        }
    }
    return status == SQLITE_DONE ? 0 : sqlite_fail(store);
}

static int sqlite_scan(store_t *base, const store_query_t *query, row_visitor_t visit,
                       void *context)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    sqlite3_stmt *select = prepared(store, query->newest_first ? SQL_SCAN_BACK : SQL_SCAN);
    if (!select) {
        return -1;
    }
    if (sqlite3_bind_int64(select, 1, query->after) ||
        sqlite3_bind_int64(select, 2, query->before > 0 ? query->before : INT64_MAX) ||
        bind_text(select, 3, query->student) || bind_text(select, 4, query->section) ||
        sqlite3_bind_int64(select, 5, query->limit > 0 ? query->limit : -1)) {
        return sqlite_fail(store);
    }
    int result = visit_rows(store, select, visit, context);
    sqlite3_reset(select);
    /* No lock kept a frozen file as it was. What looked like damage may have been a writer. */
    return store->frozen && sqlite_check_files(store) < 0 ? -1 : result;
}

static void sqlite_unlock(store_t *base)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    if (store->db && !sqlite3_get_autocommit(store->db)) {
        sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
    }
}

static int prepare_to_write(sqlite_store_t *store)
{
    sqlite_unlock(&store->base);
    if (sqlite_check_files(store) < 0) {
        return -1;
    }
    if (sqlite3_db_readonly(store->db, "main")) {
        return sqlite_fail_read_only(store);
    }
    if (!store->writing && sqlite_run(store, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                             "PRAGMA journal_size_limit = 16777216") < 0) {
        return -1;
    }
    store->writing = true;
    return 0;
}

static int sqlite_lock(store_t *base, int64_t *seq)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    if (prepare_to_write(store) < 0 || execute(store, SQL_BEGIN) < 0) {
        return -1;
    }
    if (read_head(store, seq) < 0) {
        sqlite_unlock(base);
        return -1;
    }
    return 0;
}

/* Only asking for the lock shows that the side files can be written. If it is busy, they can. */
static int sqlite_probe(store_t *base)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    if (prepare_to_write(store) < 0) {
        return -1;
    }
    store->impatient = true;
    int result = execute(store, SQL_BEGIN);
    store->impatient = false;
    bool busy = result < 0 && (sqlite3_errcode(store->db) & 0xFF) == SQLITE_BUSY;
    sqlite_unlock(base);
    return busy ? 0 : result;
}

static int sqlite_append(store_t *base, const journal_row_t *row)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    sqlite3_stmt *insert = prepared(store, SQL_APPEND);
    if (!insert) {
        return -1;
    }
    if (sqlite3_bind_int64(insert, 1, row->seq) || sqlite3_bind_int64(insert, 2, row->time) ||
        bind_text(insert, 3, row->actor) || bind_text(insert, 4, row->kind) ||
        bind_text(insert, 5, row->student) || bind_text(insert, 6, row->section) ||
        bind_text(insert, 7, row->name) || sqlite3_bind_int64(insert, 8, row->number) ||
        bind_text(insert, 9, row->detail)) {
        return sqlite_fail(store);
    }
    return execute(store, SQL_APPEND);
}

static int sqlite_rewrite(store_t *base, const journal_row_t *row)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    sqlite3_stmt *update = prepared(store, SQL_REWRITE);
    if (!update) {
        return -1;
    }
    if (bind_text(update, 1, row->name) || bind_text(update, 2, row->detail) ||
        sqlite3_bind_int64(update, 3, row->seq)) {
        return sqlite_fail(store);
    }
    return execute(store, SQL_REWRITE);
}

/* Even secure_delete would miss the stale copies that moving rows between pages leaves. */
static int sqlite_purge(store_t *base)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    if (sqlite_run(store, "VACUUM") < 0) {
        return -1;
    }
    int result = sqlite_empty_log(store);
    if (result != 0) {
        return result < 0 ? sqlite_fail(store) : store_fail_read(base);
    }
    return sqlite_check_files(store);
}

static int sqlite_raise_format(store_t *base, int format)
{
    char sql[48];
    snprintf(sql, sizeof sql, "PRAGMA user_version = %d", format);
    return sqlite_run((sqlite_store_t *)base, sql);
}

/* A commit whose sync failed still lies whole in the log, where recovery after a crash would find
 * it. The next transaction overwrites it, so make one now: first without a sync, which may fail
 * before anything is written, and then with one. Returns 0 if the first was written, or -1. */
static int void_failed_commit(sqlite_store_t *store)
{
    const store_error_t cause = store->base.error;
    sqlite_unlock(&store->base);
    store->writing = false;
    int result = sqlite_run(store, "PRAGMA synchronous = OFF");
    if (result == 0) {
        result = sqlite_run(store, SQL_TOUCH);
    }
    /* Syncing is turned on again whatever happened, and the commit's error is the one to report. */
    if (prepare_to_write(store) < 0 || result < 0 || sqlite_run(store, SQL_TOUCH) < 0) {
        store->base.error = cause;
    }
    return result;
}

static commit_status_t finish_commit(sqlite_store_t *store)
{
    if (store->temporary_path) {
        return sqlite_move_into_place(store) < 0 ? COMMIT_FAILED : COMMIT_DONE;
    }
    /* A file may have been taken away since the lock was taken. */
    if (sqlite_check_files(store) < 0) {
        return COMMIT_IN_DOUBT;
    }
    sqlite_bound_log(store);
    return COMMIT_DONE;
}

static commit_status_t sqlite_commit(store_t *base)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    if (execute(store, SQL_COMMIT) == 0) {
        return finish_commit(store);
    }
    int code = sqlite3_extended_errcode(store->db);
    /* A commit that was not written whole cannot be recovered, voided or not. */
    bool cut_short = code == SQLITE_FULL || code == SQLITE_IOERR_WRITE;
    if (store->temporary_path || void_failed_commit(store) == 0 || cut_short) {
        return COMMIT_FAILED;
    }
    return COMMIT_IN_DOUBT;
}

static int sqlite_select(store_t *base, const char *sql, columns_visitor_t visit, void *context)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    sqlite3_stmt *select;
    if (sqlite3_prepare_v2(store->db, sql, -1, &select, NULL) != SQLITE_OK) {
        return sqlite_fail(store);
    }
    int result = 0;
    for (int status; result == 0 && (status = sqlite3_step(select)) != SQLITE_DONE;) {
        const char *columns[SELECT_COLUMNS] = {0};
        for (int i = 0; i < sqlite3_data_count(select) && i < SELECT_COLUMNS; i++) {
            columns[i] = column_text(select, i);
        }
        result = status == SQLITE_ROW && sqlite3_errcode(store->db) != SQLITE_NOMEM
                     ? visit(context, columns)
                     : sqlite_fail(store);
    }
    sqlite3_finalize(select);
    return store->frozen && sqlite_check_files(store) < 0 ? -1 : result;
}

static int sqlite_change(store_t *base, const char *sql)
{
    sqlite_await_short_log((sqlite_store_t *)base);
    int64_t head;
    if (sqlite_lock(base, &head) < 0) {
        return -1;
    }
    if (sqlite_run((sqlite_store_t *)base, sql) < 0) {
        sqlite_unlock(base);
        return -1;
    }
    return sqlite_commit(base) < 0 ? -1 : 0;
}

static int note_fault(void *context, int columns, char **values, char **names)
{
    (void)names;
    if (columns > 0 && values[0] && strcmp(values[0], "ok") != 0) {
        store_fail_damaged(context, values[0]);
    }
    return 0;
}

static int sqlite_check(store_t *base)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    if (sqlite3_exec(store->db, "PRAGMA integrity_check(1)", note_fault, base, NULL) != SQLITE_OK) {
        return sqlite_fail(store);
    }
    return base->damaged ? -1 : 0;
}

const driver_t sqlite_driver = {
    .size = sizeof(sqlite_store_t),
    .poll_ms = 20,
    .open = sqlite_open,
    .create = sqlite_create,
    .close = sqlite_close,
    .head = sqlite_head,
    .scan = sqlite_scan,
    .probe = sqlite_probe,
    .lock = sqlite_lock,
    .append = sqlite_append,
    .rewrite = sqlite_rewrite,
    .raise_format = sqlite_raise_format,
    .commit = sqlite_commit,
    .unlock = sqlite_unlock,
    .purge = sqlite_purge,
    .select = sqlite_select,
    .change = sqlite_change,
    .tables_named = "sqlite_schema WHERE name =",
    .tune_recap = "",
    .clear_recap = "DELETE FROM recap",
    .check = sqlite_check,
};
