/* The SQLite file: its schema, and how it is recognised, created and closed. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "registry/journal/clock.h"
#include "registry/journal/drivers/sqlite.h"

/* "MLNM" */
#define APPLICATION_ID 0x4D4C4E4D

/* For SQLITE_OPEN_EXRESCODE. registry/CMakeLists.txt asks the same of the headers. */
#define LEAST_VERSION 3037000
#define LEAST_VERSION_TEXT "3.37.0"

/* A busy server leaves the lock free only for moments, which SQLite's own back-off would miss. */
#define BUSY_PAUSE_US 250

static const char schema[] =
    "CREATE TABLE millennium (\n"
    "  secret BLOB NOT NULL,\n"
    "  voided INTEGER NOT NULL DEFAULT 0\n"
    ");\n"
    "CREATE TABLE journal (\n"
    "  seq INTEGER PRIMARY KEY,\n"
    "  time INTEGER NOT NULL,\n"
    "  actor TEXT NOT NULL,\n"
    "  kind TEXT NOT NULL,\n"
    "  student TEXT,\n"
    "  section TEXT,\n"
    "  name TEXT,\n"
    "  number INTEGER NOT NULL,\n"
    "  detail TEXT\n"
    ");\n"
    "CREATE VIEW enrollments AS\n"
    "  SELECT student, section, number / 100.0 AS credits,\n"
    "    strftime('%Y-%m-%dT%H:%M:%fZ', time / 1000.0, 'unixepoch') AS enrolled_at, actor, seq\n"
    "  FROM journal\n"
    "  WHERE kind = 'enrolled' AND seq IN (SELECT max(seq) FROM journal\n"
    "    WHERE kind IN ('enrolled', 'dropped') GROUP BY student, section);\n"
    "CREATE VIEW sections AS\n"
    "  SELECT section,\n"
    "    json_extract(detail, '$.course') AS course,\n"
    "    json_extract(detail, '$.title') AS title,\n"
    "    json_extract(detail, '$.credits') AS credits,\n"
    "    json_extract(detail, '$.capacity') AS capacity,\n"
    "    coalesce(enrolled, 0) AS enrolled,\n"
    "    json_extract(detail, '$.instructor') AS instructor,\n"
    "    json_extract(detail, '$.component') AS component,\n"
    "    json_extract(detail, '$.crosslist') AS crosslist,\n"
    "    json_extract(detail, '$.meetings') AS meetings\n"
    "  FROM journal LEFT JOIN\n"
    "    (SELECT section, count(*) AS enrolled FROM enrollments GROUP BY section) USING (section)\n"
    "  WHERE kind = 'section_changed' AND seq IN (SELECT max(seq) FROM journal\n"
    "    WHERE kind IN ('section_changed', 'section_cancelled') GROUP BY section);\n";

static int fail_foreign(store_t *store)
{
    return store_fail(store, "the file is not a Millennium database");
}

int sqlite_fail_read_only(sqlite_store_t *store)
{
    return store_fail(&store->base, "the database is read-only; this user must be able to write "
                                    "the file, its folder, and its -wal and -shm files");
}

int sqlite_fail(sqlite_store_t *store)
{
    store_t *base = &store->base;
    int cause = sqlite3_system_errno(store->db);
    switch (sqlite3_errcode(store->db) & 0xFF) {
    case SQLITE_BUSY:
        return store_fail_busy(base);
    case SQLITE_READONLY:
        return sqlite_fail_read_only(store);
    case SQLITE_NOTADB:
        return store_fail(base, "the file is not a Millennium database, or its header is damaged");
    case SQLITE_CORRUPT:
    case SQLITE_ERROR: /* our statements are fixed, so the schema has changed under them */
        return store_fail_damaged(base, sqlite3_errmsg(store->db));
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        if (cause != 0) {
            return store_fail(base, "%s: %s", sqlite3_errmsg(store->db), strerror(cause));
        }
        break;
    default:
        break;
    }
    return store_fail(base, "%s", sqlite3_errmsg(store->db));
}

int sqlite_run(sqlite_store_t *store, const char *sql)
{
    return sqlite3_exec(store->db, sql, NULL, NULL, NULL) == SQLITE_OK ? 0 : sqlite_fail(store);
}

static int wait_for_lock(void *context, int attempts)
{
    sqlite_store_t *store = context;
    if (store->impatient) {
        return 0;
    }
    if (attempts == 0) {
        store->busy_since = monotonic_ms();
    }
    sleep_us(BUSY_PAUSE_US);
    return monotonic_ms() - store->busy_since < STORE_LOCK_WAIT_MS;
}

/* The prefix keeps SQLite from reading ":memory:" and "file:" as anything but names. */
static char *plain_name(const char *path)
{
    return sqlite3_mprintf("%s%s", path[0] == '/' ? "" : "./", path);
}

static char *frozen_name(const char *path)
{
    sqlite3_str *uri = sqlite3_str_new(NULL);
    sqlite3_str_appendall(uri, path[0] == '/' ? "file:" : "file:./");
    for (; *path; path++) {
        sqlite3_str_appendf(uri, "%%%02X", (unsigned char)*path);
    }
    sqlite3_str_appendall(uri, "?immutable=1");
    return sqlite3_str_finish(uri);
}

static int open_file(sqlite_store_t *store, const char *path)
{
    if (sqlite3_libversion_number() < LEAST_VERSION) {
        return store_fail(&store->base,
                          "SQLite " LEAST_VERSION_TEXT " or later is needed, and "
                          "this machine has %s",
                          sqlite3_libversion());
    }
    char *name = store->frozen ? frozen_name(path) : plain_name(path);
    if (!name) {
        return store_fail_memory(&store->base);
    }
    int flags = (store->frozen ? SQLITE_OPEN_READONLY | SQLITE_OPEN_URI : SQLITE_OPEN_READWRITE) |
                SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_EXRESCODE;
    int status = sqlite3_open_v2(name, &store->db, flags, NULL);
    sqlite3_free(name);
    if (status != SQLITE_OK) {
        return sqlite_fail(store);
    }
    sqlite3_busy_handler(store->db, wait_for_lock, store);
    sqlite_take_over_checkpoints(store);
    return 0;
}

/* Even to read, SQLite makes side files. In a read-only folder it cannot, and beside a read-only
 * file it makes them read-only too, and leaves them. A file that has no log needs neither. */
static bool must_freeze(const char *location)
{
    char path[PATH_MAX], log[PATH_MAX + sizeof "-wal"];
    if (!realpath(location, path)) {
        return false;
    }
    snprintf(log, sizeof log, "%s-wal", path);
    return access(log, F_OK) < 0 && (eaccess(path, W_OK) < 0 || eaccess(dirname(path), W_OK) < 0);
}

/* Returns the statement on its first row, for the caller to finalize, or NULL. */
static sqlite3_stmt *select_row(sqlite_store_t *store, const char *sql)
{
    sqlite3_stmt *statement = NULL;
    int status = sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL);
    if (status == SQLITE_OK && (status = sqlite3_step(statement)) == SQLITE_ROW) {
        return statement;
    }
    if (status == SQLITE_DONE) {
        store_fail_damaged(&store->base, "its secret is missing");
    } else {
        sqlite_fail(store);
    }
    sqlite3_finalize(statement);
    return NULL;
}

static int check_format(sqlite_store_t *store)
{
    sqlite3_stmt *row = select_row(store, "SELECT * FROM pragma_application_id, "
                                          "pragma_user_version");
    if (!row) {
        return -1;
    }
    int result = sqlite3_column_int(row, 0) == APPLICATION_ID
                     ? store_accept_format(&store->base, sqlite3_column_int(row, 1))
                     : fail_foreign(&store->base);
    sqlite3_finalize(row);
    return result;
}

static int read_secret(sqlite_store_t *store)
{
    sqlite3_stmt *row = select_row(store, "SELECT secret FROM millennium");
    if (!row) {
        return -1;
    }
    const void *secret = sqlite3_column_blob(row, 0);
    store->accepted = secret && sqlite3_column_bytes(row, 0) == TERM_SECRET_SIZE;
    if (store->accepted) {
        memcpy(store->base.secret, secret, TERM_SECRET_SIZE);
    }
    sqlite3_finalize(row);
    return store->accepted ? 0 : store_fail_damaged(&store->base, "its secret is missing");
}

int sqlite_open(store_t *base)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    struct stat file;
    if (stat(base->location, &file) < 0) {
        return errno == ENOENT ? store_fail_missing(base) : store_fail(base, "%s", strerror(errno));
    }
    if (!S_ISREG(file.st_mode)) {
        return store_fail(base, "%s",
                          S_ISDIR(file.st_mode) ? strerror(EISDIR) : "this is not a regular file");
    }
    if (file.st_size == 0) {
        return store_fail_missing(base);
    }
    store->frozen = must_freeze(base->location);
    if (store->frozen) {
        store->files[FILE_MAIN] = file;
    }
    if (open_file(store, base->location) < 0 || check_format(store) < 0) {
        return -1;
    }
    return read_secret(store);
}

/* As mktemp leaves one. */
static bool is_empty_file(const char *path)
{
    struct stat file;
    return lstat(path, &file) == 0 && S_ISREG(file.st_mode) && file.st_size == 0;
}

static bool is_taken(const char *path)
{
    struct stat file;
    return lstat(path, &file) == 0 && !is_empty_file(path);
}

static int fail_to_create(store_t *store)
{
    return errno == EEXIST ? store_fail_exists(store)
                           : store_fail(store, "cannot create the file: %s", strerror(errno));
}

static int write_secret(sqlite_store_t *store)
{
    sqlite3_stmt *insert = NULL;
    bool done = sqlite3_prepare_v2(store->db, "INSERT INTO millennium (secret) VALUES (?)", -1,
                                   &insert, NULL) == SQLITE_OK &&
                sqlite3_bind_blob(insert, 1, store->base.secret, TERM_SECRET_SIZE, SQLITE_STATIC) ==
                    SQLITE_OK &&
                sqlite3_step(insert) == SQLITE_DONE;
    int result = done ? 0 : sqlite_fail(store);
    sqlite3_finalize(insert);
    return result;
}

/* The term is built under another name, so that its own never stands for half of one. */
int sqlite_create(store_t *base)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    if (is_taken(base->location)) {
        return store_fail_exists(base);
    }
    char *path;
    if (asprintf(&path, "%s.new-XXXXXX", base->location) < 0) {
        return store_fail_memory(base);
    }
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor < 0) {
        fail_to_create(base);
        free(path);
        return -1;
    }
    close(descriptor);
    store->temporary_path = path;

    char start[160];
    snprintf(start, sizeof start,
             "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = FULL; BEGIN;"
             "PRAGMA application_id = %d; PRAGMA user_version = %d",
             APPLICATION_ID, FORMAT_FIRST);
    if (open_file(store, path) < 0 || sqlite_run(store, start) < 0 ||
        sqlite_run(store, schema) < 0) {
        return -1;
    }
    return write_secret(store);
}

static void close_file(sqlite_store_t *store)
{
    for (size_t i = 0; i < SQL_COUNT; i++) {
        sqlite3_finalize(store->statements[i]);
        store->statements[i] = NULL;
    }
    sqlite_close_guard(store);
    sqlite3_close(store->db);
    store->db = NULL;
}

/* The log of a deleted database would be taken for the new one's, and corrupt it. */
static int remove_orphaned_logs(const char *path)
{
    static const char *const suffixes[] = {"-wal", "-shm", "-journal"};
    for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++) {
        char log[PATH_MAX + sizeof "-journal"];
        snprintf(log, sizeof log, "%s%s", path, suffixes[i]);
        if (unlink(log) < 0 && errno != ENOENT) {
            return -1;
        }
    }
    return 0;
}

static int rename_without_replacing(const char *from, const char *to)
{
    if (is_empty_file(to)) {
        return rename(from, to);
    }
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) {
        return 0;
    }
    if ((errno != EINVAL && errno != ENOSYS) || link(from, to) < 0) {
        return -1;
    }
    unlink(from);
    return 0;
}

static int sync_directory_of(const char *path)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    int directory = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory < 0) {
        return errno == EACCES ? 0 : -1;
    }
    int cause = fsync(directory) < 0 && errno != EINVAL ? errno : 0;
    close(directory);
    errno = cause;
    return cause ? -1 : 0;
}

int sqlite_move_into_place(sqlite_store_t *store)
{
    store_t *base = &store->base;
    if (sqlite_run(store, "PRAGMA journal_mode = WAL") < 0) {
        return -1;
    }
    close_file(store);
    if (is_taken(base->location)) {
        return store_fail_exists(base);
    }
    if (remove_orphaned_logs(base->location) < 0 ||
        rename_without_replacing(store->temporary_path, base->location) < 0) {
        return fail_to_create(base);
    }
    if (sync_directory_of(base->location) < 0) {
        fail_to_create(base);
        unlink(base->location);
        return -1;
    }
    free(store->temporary_path);
    store->temporary_path = NULL;
    return 0;
}

static bool has_log(sqlite3 *db)
{
    const char *name = sqlite3_db_filename(db, "main");
    struct stat log;
    return name && *name && stat(sqlite3_filename_wal(name), &log) == 0 && log.st_size > 0;
}

void sqlite_close(store_t *base)
{
    sqlite_store_t *store = (sqlite_store_t *)base;
    /* Closing would fold the log into a file that we have no business changing, and delete
     * whichever log has that name by now. */
    if (store->db &&
        (!store->accepted || base->damaged ? has_log(store->db) : sqlite_check_files(store) < 0)) {
        sqlite3_db_config(store->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    }
    close_file(store);
    if (store->temporary_path) {
        unlink(store->temporary_path);
        free(store->temporary_path);
    }
}
