/* What the files of the SQLite driver share. */
#ifndef REGISTRY_JOURNAL_DRIVERS_SQLITE_H
#define REGISTRY_JOURNAL_DRIVERS_SQLITE_H

#include <sqlite3.h>
#include <sys/stat.h>

#include "base/result.h"
#include "registry/journal/driver.h"

/* The least that can be committed: one page. */
#define SQL_TOUCH "UPDATE millennium SET voided = voided + 1"

typedef enum {
    SQL_HEAD,
    SQL_FORMAT,
    SQL_SCAN,
    SQL_SCAN_BACK,
    SQL_BEGIN,
    SQL_APPEND,
    SQL_REWRITE,
    SQL_COMMIT,
    SQL_COUNT
} sqlite_statement_t;

typedef enum {
    FILE_MAIN,
    FILE_LOG,
    FILE_INDEX,
    FILE_COUNT
} sqlite_file_t;

typedef struct {
    store_t base;
    sqlite3 *db;
    sqlite3_stmt *statements[SQL_COUNT];
    char *temporary_path; /* of a term that is being created; otherwise NULL */
    int64_t busy_since;
    bool impatient; /* do not wait for a lock */
    bool accepted;  /* the file is known to be ours, and of a format that we read */
    bool writing;   /* the connection has been set up to write */
    bool frozen;    /* it is read without locks or side files, so it must not change */

    /* sqlite_log.c's. */
    sqlite3 *guard;
    struct stat files[FILE_COUNT]; /* as first seen */
    int log_pages;                 /* after the commit just made; otherwise 0 */
    bool log_held; /* at the last checkpoint, a reader kept much of the log from being folded */
    bool rescued, log_spoilt;
} sqlite_store_t;

/* Words the connection's last error. Returns -1. */
int sqlite_fail(sqlite_store_t *store);

/* Says what must be writable. Returns -1. */
int sqlite_fail_read_only(sqlite_store_t *store);

/* Runs SQL that gives no rows of interest. Returns 0 or -1. */
MUST_CHECK int sqlite_run(sqlite_store_t *store, const char *sql);

/* The driver's functions of the same names. */
MUST_CHECK int sqlite_open(store_t *base);
MUST_CHECK int sqlite_create(store_t *base);
void sqlite_close(store_t *base);

/* Closes a new term's committed file, and gives it its name. Returns 0 or -1. */
MUST_CHECK int sqlite_move_into_place(sqlite_store_t *store);

/* Keeps a new connection from checkpointing by itself. */
void sqlite_take_over_checkpoints(sqlite_store_t *store);

/* After a commit: checkpoints if the log has grown long. */
void sqlite_bound_log(sqlite_store_t *store);

/* Waits until no reader keeps a long log from being folded, as the store's `hurry` allows. All that
 * is written behind such a reader is folded at once, under the lock, by whoever commits after it
 * has gone. */
void sqlite_await_short_log(sqlite_store_t *store);

/* Checkpoints, and cuts the log down to one page that holds no event. Returns 0, or 1 if a reader
 * stood in the way for too long, or -1 with the reason in the connection. */
MUST_CHECK int sqlite_empty_log(sqlite_store_t *store);

/* Closes the second connection that checkpoints use, if it is open. */
void sqlite_close_guard(sqlite_store_t *store);

/* Returns 0 if the open files are still those that the next process would find. Otherwise saves
 * what it can of the log, and returns -1. */
MUST_CHECK int sqlite_check_files(sqlite_store_t *store);

#endif
