/* What the files of the SQLite driver share. */
#ifndef REGISTRY_JOURNAL_SQLITE_H
#define REGISTRY_JOURNAL_SQLITE_H

#include <sqlite3.h>

#include "base/result.h"
#include "registry/journal/driver.h"

typedef enum {
    SQL_HEAD,
    SQL_FORMAT,
    SQL_SCAN,
    SQL_SCAN_BACK,
    SQL_BEGIN,
    SQL_APPEND,
    SQL_COMMIT,
    SQL_COUNT
} sqlite_statement_t;

typedef struct {
    store_t base;
    sqlite3 *db;
    sqlite3_stmt *statements[SQL_COUNT];
    char *temporary_path; /* of a term that is being created; otherwise NULL */
    int64_t busy_since;
    bool accepted; /* the file is known to be ours, and of a format that we read */
    bool writing;  /* the connection has been set up to write */
} sqlite_store_t;

/* Words the connection's last error. Returns -1. */
int sqlite_fail(sqlite_store_t *store);

/* Runs SQL that gives no rows of interest. Returns 0 or -1. */
MUST_CHECK int sqlite_run(sqlite_store_t *store, const char *sql);

/* The driver's functions of the same names. */
MUST_CHECK int sqlite_open(store_t *base);
MUST_CHECK int sqlite_create(store_t *base);
void sqlite_close(store_t *base);

/* Closes a new term's committed file, and gives it its name. Returns 0 or -1. */
MUST_CHECK int sqlite_move_into_place(sqlite_store_t *store);

#endif
