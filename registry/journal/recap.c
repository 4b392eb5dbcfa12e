#include "registry/journal/recap.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "registry/journal/clock.h"
#include "registry/model/recap_text.h"

/* The write lock is held for one piece at a time, and then left to others for a moment. */
#define PIECE_SIZE ((size_t)256 << 10)
#define PAUSE_US 1000

#define CLAIMED "EXISTS (SELECT 1 FROM recap WHERE part = 0 AND id = %" PRId64 ")"
#define ORPHANS "FROM recap WHERE id NOT IN (SELECT id FROM recap WHERE part = 0)"

static const char schema[] = "CREATE TABLE IF NOT EXISTS recap (\n"
                             "  id bigint NOT NULL,\n"
                             "  part integer NOT NULL,\n"
                             "  seq bigint,\n"
                             "  events bigint,\n"
                             "  checksum text,\n"
                             "  data text,\n"
                             "  PRIMARY KEY (id, part)\n"
                             ");";

/* A recap on its way in or out. */
typedef struct {
    store_t *store;
    recap_t recap;
    int part;
    term_t *term;   /* being read */
    bool whole;     /* it has been */
    mmpool_t *pool; /* for writing */
    bool refused;   /* the database failed a write */
    char anchor[CACHE_CHECKSUM_SIZE];
} transfer_t;

static int note_anchor(void *context, const journal_row_t *row)
{
    transfer_t *transfer = context;
    char label[80];
    snprintf(label, sizeof label, "%" PRId64 " %" PRId64 " %" PRId64, row->seq, row->time,
             row->number);
    const char *texts[] = {recap_text_build, row->actor, row->kind,  row->student,
                           row->section,     row->name,  row->detail};
    cache_checksum(transfer->store, label, "", transfer->anchor);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        cache_checksum(transfer->store, transfer->anchor, texts[i] ? texts[i] : "",
                       transfer->anchor);
    }
    transfer->recap.time = row->time;
    return 0;
}

/* The anchor is a hash of this build and of the recap's last event, as the journal now has it. All
 * checksums include it, so none fits another build, term or journal. It is "" without that event.
 */
static int read_anchor(transfer_t *transfer)
{
    const store_query_t query = {.after = transfer->recap.seq - 1, .limit = 1};
    return transfer->store->driver->scan(transfer->store, &query, note_anchor, transfer);
}

static void sum_part(const transfer_t *transfer, int part, const char *text,
                     char checksum[CACHE_CHECKSUM_SIZE])
{
    char label[128];
    snprintf(label, sizeof label, "%s %" PRId64 " %" PRId64 " %d", transfer->anchor,
             transfer->recap.id, part == 0 ? transfer->recap.events : 0, part);
    cache_checksum(transfer->store, label, text, checksum);
}

static int note_seal(void *context, const char *const *columns)
{
    recap_t *recap = context;
    recap->id = sql_number(columns[0]);
    recap->seq = sql_number(columns[1]);
    recap->events = sql_number(columns[2]);
    snprintf(recap->checksum, sizeof recap->checksum, "%s", columns[3] ? columns[3] : "");
    return 0;
}

/* Returns 1 if there is a recap that fits, 0 if not, or -1. */
static int find(transfer_t *transfer)
{
    static const char sql[] =
        "SELECT id, seq, events, checksum FROM recap WHERE part = 0 AND seq > 0";
    store_t *store = transfer->store;
    int exists = cache_exists(store, "recap");
    if (exists < 0 ||
        (exists && store->driver->select(store, sql, note_seal, &transfer->recap) < 0)) {
        return -1;
    }
    if (transfer->recap.seq <= 0) {
        return 0;
    }
    if (read_anchor(transfer) < 0) {
        return -1;
    }
    char checksum[CACHE_CHECKSUM_SIZE];
    sum_part(transfer, 0, "", checksum);
    return strcmp(checksum, transfer->recap.checksum) == 0;
}

int recap_find(store_t *store, recap_t *recap)
{
    transfer_t transfer = {.store = store};
    int found = find(&transfer);
    *recap = found > 0 ? transfer.recap : (recap_t){0};
    return found < 0 ? -1 : 0;
}

static int read_piece(void *context, const char *const *columns)
{
    transfer_t *transfer = context;
    if (!columns[0] || !columns[1]) {
        return 1;
    }
    char checksum[CACHE_CHECKSUM_SIZE];
    sum_part(transfer, ++transfer->part, columns[1], checksum);
    int result =
        strcmp(checksum, columns[0]) == 0 ? recap_text_read(transfer->term, columns[1]) : -1;
    transfer->whole = result > 0;
    return result != 0;
}

static int read_pieces(transfer_t *transfer)
{
    char sql[128];
    snprintf(sql, sizeof sql,
             "SELECT checksum, data FROM recap WHERE id = %" PRId64 " AND part > 0 ORDER BY part",
             transfer->recap.id);
    store_t *store = transfer->store;
    transfer->term = term_create(store->secret);
    bool sound = transfer->term && store->driver->select(store, sql, read_piece, transfer) >= 0 &&
                 transfer->whole && transfer->term->seq == transfer->recap.seq;
    return sound ? 0 : -1;
}

term_t *recap_load(store_t *store, int64_t before, int64_t *time)
{
    const bool damaged = store->damaged;
    transfer_t transfer = {.store = store};
    if (find(&transfer) > 0 && (before == 0 || transfer.recap.seq < before) &&
        read_pieces(&transfer) < 0) {
        store->spoilt_recap = transfer.recap.id;
        term_destroy(transfer.term);
        transfer.term = NULL;
    }
    /* Whatever is wrong with this table is no fault of the journal. */
    store->damaged = damaged;
    *time = transfer.recap.time;
    return transfer.term;
}

/* Deletes the pieces that have lost their claim. */
static int sweep(store_t *store)
{
    int64_t count;
    int result = cache_select_number(store, "SELECT count(*) " ORPHANS, &count);
    for (; result == 0 && count > 0; count--) {
        sleep_us(PAUSE_US);
        result = store->driver->change(
            store, "DELETE FROM recap WHERE (id, part) IN (SELECT id, part " ORPHANS " LIMIT 1)");
    }
    return result;
}

int recap_claim(store_t *store, int64_t *id)
{
    int exists = cache_exists(store, "recap");
    if (exists < 0) {
        return -1;
    }
    randombytes_buf(id, sizeof *id);
    *id = (*id & INT64_MAX) | 1;
    char sql[sizeof schema + 384];
    snprintf(sql, sizeof sql,
             "%s%s DELETE FROM recap WHERE part = 0 AND seq IS NULL;"
             "INSERT INTO recap (id, part) VALUES (%" PRId64 ", 0)",
             exists ? "" : schema, exists ? "" : store->driver->tune_recap, *id);
    return store->driver->change(store, sql) < 0 ? -1 : sweep(store);
}

static int write_piece(void *context, const char *piece)
{
    transfer_t *transfer = context;
    const int64_t id = transfer->recap.id;
    char checksum[CACHE_CHECKSUM_SIZE];
    sum_part(transfer, ++transfer->part, piece, checksum);
    mmpool_buf_t sql;
    mmpool_reset(transfer->pool);
    mmpool_buf_init(&sql, transfer->pool);
    mmpool_buf_printf(&sql,
                      "INSERT INTO recap (id, part, checksum, data) SELECT %" PRId64 ", %d, '%s', ",
                      id, transfer->part, checksum);
    sql_put_text(&sql, piece);
    mmpool_buf_printf(&sql, " WHERE " CLAIMED, id);
    sleep_us(PAUSE_US);
    transfer->refused = cache_change(transfer->store, &sql) < 0;
    return transfer->refused;
}

static int seal(const transfer_t *transfer)
{
    const recap_t *recap = &transfer->recap;
    char sql[384], checksum[CACHE_CHECKSUM_SIZE];
    sum_part(transfer, 0, "", checksum);
    snprintf(sql, sizeof sql,
             "DELETE FROM recap WHERE part = 0 AND id <> %" PRId64 " AND " CLAIMED ";"
             "UPDATE recap SET seq = %" PRId64 ", events = %" PRId64 ", checksum = '%s' "
             "WHERE part = 0 AND id = %" PRId64,
             recap->id, recap->id, recap->seq, recap->events, checksum, recap->id);
    return transfer->store->driver->change(transfer->store, sql);
}

int recap_save(store_t *store, int64_t id, const term_t *term, int64_t time)
{
    transfer_t transfer = {.store = store, .recap = {.id = id, .seq = term->seq}};
    if (read_anchor(&transfer) < 0) {
        return -1;
    }
    if (transfer.recap.time != time) {
        return store_fail(store, "the journal no longer holds events that were read from it");
    }
    transfer.pool = mmpool_create();
    transfer.recap.events =
        transfer.pool ? recap_text_write(term, PIECE_SIZE, write_piece, &transfer) : -1;
    mmpool_destroy(transfer.pool);
    if (transfer.recap.events < 0) {
        return transfer.refused ? -1 : store_fail_memory(store);
    }
    return seal(&transfer) < 0 ? -1 : sweep(store);
}

int recap_clear(store_t *store)
{
    int exists = cache_exists(store, "recap");
    return exists > 0 ? store->driver->select(store, store->driver->clear_recap, NULL, NULL)
                      : exists;
}
