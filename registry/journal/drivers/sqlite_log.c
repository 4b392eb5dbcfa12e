/* SQLite's write-ahead log: folding it into the file, and noticing that either was taken away.
 *
 * Before 3.51.3, SQLite loses commits if one connection starts a checkpoint while another's commit
 * starts the log afresh (the "WAL-reset bug"). So no connection of ours checkpoints by itself, and
 * one that we ask for runs under SQLite's own write lock, which keeps out every writer, ours or
 * not. A connection cannot checkpoint inside a transaction, so a second one, the guard, holds the
 * lock. The modes FULL and stronger are no substitute: when the lock is busy they go on without it.
 * The checkpoint at closing is safe as it is, since it runs only if no other connection is open. */
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "registry/journal/clock.h"
#include "registry/journal/drivers/sqlite.h"

#define CHECKPOINT_PAGES 1000
#define READER_PAUSE_US 20000

static const char *const suffixes[FILE_COUNT] = {
    [FILE_MAIN] = "", [FILE_LOG] = "-wal", [FILE_INDEX] = "-shm"};

static int note_commit(void *context, sqlite3 *db, const char *name, int pages)
{
    (void)db;
    (void)name;
    ((sqlite_store_t *)context)->log_pages = pages;
    return SQLITE_OK;
}

void sqlite_take_over_checkpoints(sqlite_store_t *store)
{
    sqlite3_wal_hook(store->db, note_commit, store);
}

static int open_guard(sqlite_store_t *store)
{
    if (!store->guard &&
        (sqlite3_open_v2(sqlite3_db_filename(store->db, "main"), &store->guard,
                         SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK ||
         sqlite3_db_config(store->guard, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL) != SQLITE_OK)) {
        sqlite_close_guard(store);
    }
    return store->guard ? 0 : -1;
}

void sqlite_close_guard(sqlite_store_t *store)
{
    sqlite3_close(store->guard);
    store->guard = NULL;
}

/* It waits for nobody and may fail, since whoever commits next tries again. */
static void checkpoint(sqlite_store_t *store)
{
    if (open_guard(store) < 0 ||
        sqlite3_exec(store->guard, "BEGIN IMMEDIATE", NULL, NULL, NULL) != SQLITE_OK) {
        return;
    }
    int pages, folded;
    int status =
        sqlite3_wal_checkpoint_v2(store->db, "main", SQLITE_CHECKPOINT_PASSIVE, &pages, &folded);
    store->log_held = status == SQLITE_OK && pages - folded >= CHECKPOINT_PAGES;
    if (sqlite3_exec(store->guard, "ROLLBACK", NULL, NULL, NULL) != SQLITE_OK) {
        sqlite_close_guard(store);
    }
}

void sqlite_bound_log(sqlite_store_t *store)
{
    if (store->log_pages >= CHECKPOINT_PAGES) {
        checkpoint(store);
    }
    store->log_pages = 0;
}

void sqlite_await_short_log(sqlite_store_t *store)
{
    store_t *base = &store->base;
    const int64_t start = monotonic_ms();
    while (store->log_held && base->hurry && !*base->hurry) {
        sleep_us(READER_PAUSE_US);
        checkpoint(store);
    }
    base->waited_ms += monotonic_ms() - start;
}

/* The mode TRUNCATE is not safe, as above. But the commit that starts the log afresh cuts it to the
 * limit, and a commit of one page was that one if it leaves a log of one page. */
int sqlite_empty_log(sqlite_store_t *store)
{
    store->writing = false;
    for (int64_t deadline = monotonic_ms() + STORE_LOCK_WAIT_MS; monotonic_ms() < deadline;) {
        checkpoint(store);
        if (sqlite3_exec(store->db, "PRAGMA journal_size_limit = 0;" SQL_TOUCH, NULL, NULL, NULL) !=
            SQLITE_OK) {
            return -1;
        }
        if (store->log_pages == 1) {
            return 0;
        }
        sleep_us(READER_PAUSE_US);
    }
    return 1;
}

/* All zero if there is no such file. */
static struct stat look_at(const sqlite_store_t *store, sqlite_file_t which)
{
    char path[PATH_MAX + sizeof "-wal"];
    stpcpy(stpncpy(path, sqlite3_db_filename(store->db, "main"), PATH_MAX), suffixes[which]);
    struct stat file;
    return stat(path, &file) == 0 ? file : (struct stat){0};
}

/* An open file keeps its inode's number from being used again. */
static bool is_in_place(sqlite_store_t *store, sqlite_file_t which)
{
    const struct stat now = look_at(store, which);
    struct stat *known = &store->files[which];
    if (known->st_ino == 0) {
        *known = now;
    }
    return now.st_ino == known->st_ino && now.st_dev == known->st_dev;
}

/* A log that was cut short and then written to starts with a hole, and would not be recovered. */
static bool log_has_hole(const sqlite_store_t *store)
{
    sqlite3_file *log = NULL;
    unsigned char first;
    sqlite3_file_control(store->db, "main", SQLITE_FCNTL_JOURNAL_POINTER, (void *)&log);
    return log && log->pMethods && log->pMethods->xRead(log, &first, 1, 0) == SQLITE_OK &&
           first == 0;
}

/* Confirmed changes may now be only in a log that has no name, or that would be taken for another
 * file's. The open descriptors still reach both, so fold the one into the other. That must not be
 * done once another process has begun a log or an index of its own. No writer can race with this
 * checkpoint, since those that share the log have all stopped for the same reason. */
static void rescue(sqlite_store_t *store)
{
    bool alone = is_in_place(store, FILE_LOG) ? is_in_place(store, FILE_INDEX)
                                              : look_at(store, FILE_LOG).st_size == 0;
    if (alone && !store->rescued && sqlite3_get_autocommit(store->db) && !log_has_hole(store)) {
        store->rescued = sqlite3_wal_checkpoint_v2(store->db, "main", SQLITE_CHECKPOINT_TRUNCATE,
                                                   NULL, NULL) == SQLITE_OK;
    }
}

static bool was_written(const sqlite_store_t *store)
{
    const struct timespec then = store->files[FILE_MAIN].st_mtim;
    const struct timespec now = look_at(store, FILE_MAIN).st_mtim;
    return now.tv_sec != then.tv_sec || now.tv_nsec != then.tv_nsec ||
           look_at(store, FILE_LOG).st_size > 0;
}

int sqlite_check_files(sqlite_store_t *store)
{
    if (store->frozen) {
        return is_in_place(store, FILE_MAIN) && !was_written(store)
                   ? 0
                   : store_fail(&store->base, "the file was opened read-only, and another process "
                                              "has since changed it; start again");
    }
    for (sqlite_file_t which = 0; which < FILE_COUNT; which++) {
        if (!is_in_place(store, which)) {
            rescue(store);
            return store_fail(&store->base,
                              "the %s%sfile has been moved or deleted since it was opened, or "
                              "replaced; restart to go on writing",
                              suffixes[which], which == FILE_MAIN ? "" : " ");
        }
    }
    store->rescued = false;
    if (store->log_spoilt || (store->log_pages > 0 && log_has_hole(store))) {
        store->log_spoilt = true;
        return store_fail(&store->base, "the -wal file was emptied while it was in use, and the "
                                        "changes in it are lost; restart, and run `verify`");
    }
    return 0;
}
