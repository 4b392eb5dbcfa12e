/* The storage interface: all that the journal asks of a database. Private to this folder.
 * Whatever returns -1 has left its reason in `store->error`. */
#ifndef REGISTRY_JOURNAL_DRIVER_H
#define REGISTRY_JOURNAL_DRIVER_H

#include <stdatomic.h>

#include "registry/journal/failure.h"
#include "registry/journal/store.h"
#include "registry/model/format.h"

/* How long a writer waits for another to release the lock. */
#define STORE_LOCK_WAIT_MS 5000

/* How soon to ask for `head` again while the journal is growing. */
#define STORE_BUSY_POLL_MS 50

#define ROW_COLUMNS "seq, time, actor, kind, student, section, name, number, detail"

/* An event as it is stored. The last four texts may be NULL. */
typedef struct {
    int64_t seq, time, number;
    const char *actor, *kind, *student, *section, *name, *detail;
} journal_row_t;

/* The row lasts only for the call. A result other than 0 ends the scan, which returns it. */
typedef int (*row_visitor_t)(void *context, const journal_row_t *row);

/* The same for a row of any query, as at most SELECT_COLUMNS texts, each of which may be NULL. */
#define SELECT_COLUMNS 9
typedef int (*columns_visitor_t)(void *context, const char *const *columns);

typedef enum {
    COMMIT_DONE = 0,
    COMMIT_FAILED = -1, /* and it never will appear */
    COMMIT_IN_DOUBT = -2,
} commit_status_t;

typedef struct {
    size_t size; /* of the driver's struct, which starts with a store_t and is zeroed */
    bool shared;
    int poll_ms; /* how often to ask for `head` when `listen` hears nothing */

    /* Connects to an existing term and reads its secret. */
    int (*open)(store_t *store);

    /* Starts a new term with `store->secret` and leaves it locked. It exists once it is committed,
     * after which the store can only be closed. */
    int (*create)(store_t *store);

    /* Abandons what is not committed. Also called after `open` or `create` failed. */
    void (*close)(store_t *store);

    /* The last committed sequence number. Takes no lock. It also gives the format's number, as of
     * then or later, to store_accept_format, since a newer release may raise it at any time. */
    int (*head)(store_t *store, int64_t *seq);

    /* Visits rows, up to the end of some commit. Allowed with the lock, before `append`. */
    int (*scan)(store_t *store, const store_query_t *query, row_visitor_t visit, void *context);

    /* Whether this connection could write now, short of waiting for the lock. It also keeps an idle
     * connection alive, and replaces a dead one. */
    int (*probe)(store_t *store);

    /* Becomes the only writer, and gives `head`. `commit` or `unlock` must follow success. */
    int (*lock)(store_t *store, int64_t *seq);
    int (*append)(store_t *store, const journal_row_t *row);
    /* Replaces a stored row's name and detail. With the lock, before `append`. */
    int (*rewrite)(store_t *store, const journal_row_t *row);
    /* Raises the stored number, as part of what `commit` commits. */
    int (*raise_format)(store_t *store, int format);
    /* COMMIT_DONE says that the whole journal is as durable as the database can make it, what
     * others wrote included. So it is worth calling even with nothing appended. */
    commit_status_t (*commit)(store_t *store);
    void (*unlock)(store_t *store);

    /* Clears what `rewrite` replaced out of the database's files. Without the lock, and slow. */
    int (*purge)(store_t *store);

    /* For the caches: see cache.h. `select` runs one statement, with or without the lock, and its
     * visitor must not use the store. `change` takes the lock, runs statements and commits. */
    int (*select)(store_t *store, const char *sql, columns_visitor_t visit, void *context);
    int (*change)(store_t *store, const char *sql);
    const char *tables_named; /* what stands between FROM and a table's name, to look it up */
    const char *tune_recap;   /* statements that follow the making of that table */
    const char *clear_recap;  /* one that empties it, so that `purge` leaves nothing of it */

    /* Checks the database's own structure. */
    int (*check)(store_t *store);

    /* Optional. Raises `*seq` to the last that other writers have announced, and returns a
     * descriptor that is readable when there is more, or -1. A commit that comes within
     * STORE_BUSY_POLL_MS of an announced one may go unannounced. */
    int (*listen)(store_t *store, int64_t *seq);
} driver_t;

struct store {
    const driver_t *driver;
    char *location;
    char name[256];
    unsigned char secret[TERM_SECRET_SIZE];
    uint64_t connections; /* rises at each reconnection, after which the journal may be another */
    int format;           /* as last read, which under the lock is current */
    int64_t spoilt_recap; /* the id of the last that could not be read, or 0 */
    bool damaged;
    atomic_bool suspect;      /* set by any thread: the connection may be dead, so make a new one */
    const atomic_bool *hurry; /* if given, `change` may wait for a better time until it is true */
    int64_t waited_ms;        /* how long it has, in all */
    store_error_t error;
};

extern const driver_t sqlite_driver, postgres_driver;

/* A store on which `create` has succeeded, or NULL. */
store_t *store_begin(const char *location, const unsigned char *secret, store_error_t *error);

#endif
