/* A row of the index holds one bucket of one block. Each of its entries is, in hex, a hash of an id
 * and the place in the block of an event about it. Hashes may collide, so events are checked. */
#include "registry/journal/history.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "registry/journal/cache.h"
#include "registry/journal/replay.h"
#include "registry/model/text.h"

#define BUCKETS 64
#define HASH_DIGITS 4
#define ENTRY_DIGITS (HASH_DIGITS + 4)

/* A restored journal may have other events under the same numbers. */
#define STILL_TRUE "history_index.time = (SELECT time FROM journal WHERE seq = upto)"

static const char schema[] = "CREATE TABLE IF NOT EXISTS history_index (\n"
                             "  bucket integer NOT NULL,\n"
                             "  upto bigint NOT NULL,\n"
                             "  time bigint NOT NULL,\n"
                             "  checksum text NOT NULL,\n"
                             "  entries text NOT NULL,\n"
                             "  PRIMARY KEY (bucket, upto)\n"
                             ")";

typedef struct {
    int bucket;
    char digits[HASH_DIGITS + 1];
} id_hash_t;

typedef struct {
    store_t *store;
    mmpool_t *pool;
    int64_t time; /* of the last event */
    mmpool_buf_t buckets[BUCKETS];
} indexer_t;

typedef struct {
    store_t *store;
    store_query_t query; /* with both bounds set, and `limit` counting down */
    event_visitor_t visit;
    void *context;
    bool full;
    id_hash_t hash;
    mmpool_t *pool, *scratch;
    int64_t block_count;
    const char **found; /* for each block, a list of seqs; NULL where the index cannot tell */
} search_t;

static id_hash_t hash_id(const char *id, bool of_student)
{
    const unsigned char key[crypto_shorthash_KEYBYTES] = {of_student};
    unsigned char bytes[crypto_shorthash_BYTES];
    crypto_shorthash(bytes, (const unsigned char *)id, strlen(id), key);
    id_hash_t hash = {.bucket = bytes[HASH_DIGITS / 2] % BUCKETS};
    sodium_bin2hex(hash.digits, sizeof hash.digits, bytes, HASH_DIGITS / 2);
    return hash;
}

static void sum_entries(const store_t *store, int bucket, int64_t upto, const char *entries,
                        char checksum[CACHE_CHECKSUM_SIZE])
{
    char label[64];
    snprintf(label, sizeof label, "history %d %" PRId64, bucket, upto);
    cache_checksum(store, label, entries, checksum);
}

static void add_entry(indexer_t *indexer, const char *id, bool of_student, int64_t seq)
{
    if (id) {
        const id_hash_t hash = hash_id(id, of_student);
        const int64_t place = (seq - 1) % HISTORY_BLOCK;
        const unsigned char bytes[] = {(unsigned char)(place >> 8), (unsigned char)place};
        char entry[ENTRY_DIGITS + 1];
        memcpy(entry, hash.digits, HASH_DIGITS);
        sodium_bin2hex(entry + HASH_DIGITS, sizeof entry - HASH_DIGITS, bytes, sizeof bytes);
        mmpool_buf_append(&indexer->buckets[hash.bucket], entry, ENTRY_DIGITS);
    }
}

static int index_later_sections(void *context, const event_t *event)
{
    const change_t *change = event->record;
    for (size_t i = 1; i < change->add_count; i++) {
        add_entry(context, change->add[i].section, false, event->seq);
    }
    return 0;
}

static int index_row(void *context, const journal_row_t *row)
{
    indexer_t *indexer = context;
    indexer->time = row->time;
    add_entry(indexer, row->student, true, row->seq);
    add_entry(indexer, row->section, false, row->seq);
    bool waits = row->kind && strcmp(row->kind, event_kind_name(EVENT_WAITLISTED)) == 0;
    return waits ? replay_row(indexer->store, row, indexer->pool, index_later_sections, indexer)
                 : 0;
}

static int index_block(indexer_t *indexer, int64_t upto, mmpool_t *pool)
{
    store_t *store = indexer->store;
    mmpool_reset(pool);
    for (int i = 0; i < BUCKETS; i++) {
        mmpool_buf_init(&indexer->buckets[i], pool);
    }
    const store_query_t block = {.after = upto - HISTORY_BLOCK, .before = upto + 1};
    if (store->driver->scan(store, &block, index_row, indexer) < 0) {
        return -1;
    }
    mmpool_buf_t sql;
    mmpool_buf_init(&sql, pool);
    mmpool_buf_puts(&sql, "INSERT INTO history_index VALUES ");
    for (int i = 0; i < BUCKETS; i++) {
        const char *entries = mmpool_buf_string(&indexer->buckets[i]);
        if (!entries) {
            return store_fail_memory(store);
        }
        char checksum[CACHE_CHECKSUM_SIZE];
        sum_entries(store, i, upto, entries, checksum);
        mmpool_buf_printf(&sql, "%s(%d, %" PRId64 ", %" PRId64 ", '%s', '%s')", i ? ", " : "", i,
                          upto, indexer->time, checksum, entries);
    }
    mmpool_buf_puts(&sql, " ON CONFLICT (bucket, upto) DO UPDATE SET time = excluded.time, "
                          "checksum = excluded.checksum, entries = excluded.entries");
    return cache_change(store, &sql);
}

int history_extend(store_t *store, const atomic_bool *stopping)
{
    static const char last[] =
        "SELECT max(upto) FROM history_index WHERE bucket = 0 AND " STILL_TRUE;
    int64_t head, upto;
    int exists = cache_exists(store, "history_index");
    if (exists < 0 || (!exists && store->driver->change(store, schema) < 0) ||
        cache_select_number(store, last, &upto) < 0 || store->driver->head(store, &head) < 0) {
        return -1;
    }
    indexer_t indexer = {.store = store, .pool = mmpool_create()};
    mmpool_t *pool = mmpool_create();
    int result = pool && indexer.pool ? 0 : store_fail_memory(store);
    for (upto += HISTORY_BLOCK; result == 0 && upto <= head && !*stopping; upto += HISTORY_BLOCK) {
        result = index_block(&indexer, upto, pool);
    }
    mmpool_destroy(pool);
    mmpool_destroy(indexer.pool);
    return result;
}

static int note_block(void *context, const char *const *columns)
{
    search_t *search = context;
    const int64_t upto = sql_number(columns[0]), block = upto / HISTORY_BLOCK - 1;
    const char *entries = columns[2];
    if (block < 0 || block >= search->block_count || !columns[1] || !entries) {
        return 0;
    }
    char checksum[CACHE_CHECKSUM_SIZE];
    sum_entries(search->store, search->hash.bucket, upto, entries, checksum);
    if (strcmp(checksum, columns[1]) != 0) {
        return 0;
    }
    mmpool_buf_t list;
    mmpool_buf_init(&list, search->pool);
    for (; *entries; entries += ENTRY_DIGITS) {
        unsigned char place[2];
        if (memcmp(entries, search->hash.digits, HASH_DIGITS) == 0 &&
            sodium_hex2bin(place, sizeof place, entries + HASH_DIGITS, 2 * sizeof place, NULL, NULL,
                           NULL) == 0) {
            mmpool_buf_printf(&list, "%s%" PRId64, list.length ? "," : "",
                              block * HISTORY_BLOCK + (place[0] << 8 | place[1]) + 1);
        }
    }
    search->found[block] = mmpool_buf_string(&list);
    return 0;
}

/* A failure only leaves more to be searched. */
static void consult_index(search_t *search)
{
    store_t *store = search->store;
    const bool damaged = store->damaged;
    char sql[256];
    snprintf(sql, sizeof sql,
             "SELECT upto, checksum, entries FROM history_index "
             "WHERE bucket = %d AND upto > %" PRId64 " AND " STILL_TRUE,
             search->hash.bucket, search->query.after);
    if (search->block_count > 1 && cache_exists(store, "history_index") > 0) {
        (void)store->driver->select(store, sql, note_block, search);
    }
    store->damaged = damaged;
}

static bool is_about_section(const event_t *event, const char *section)
{
    const change_t *change = event->kind == EVENT_WAITLISTED ? event->record : NULL;
    bool about = event->section && strcmp(event->section, section) == 0;
    for (size_t i = 0; change && i < change->add_count; i++) {
        about |= strcmp(change->add[i].section, section) == 0;
    }
    return about;
}

static int visit_event(void *context, const event_t *event)
{
    search_t *search = context;
    if (search->query.section && !is_about_section(event, search->query.section)) {
        return 0;
    }
    int result = search->visit(search->context, event);
    search->full = result == 0 && --search->query.limit == 0;
    return search->full ? 1 : result;
}

static int visit_row(void *context, const char *const *columns)
{
    search_t *search = context;
    const journal_row_t row = {
        .seq = sql_number(columns[0]),
        .time = sql_number(columns[1]),
        .actor = columns[2],
        .kind = columns[3],
        .student = columns[4],
        .section = columns[5],
        .name = columns[6],
        .number = sql_number(columns[7]),
        .detail = columns[8],
    };
    return replay_row(search->store, &row, search->scratch, visit_event, search);
}

static int search_block(search_t *search, int64_t block)
{
    const store_query_t *query = &search->query;
    const char *found = search->found[block];
    const int64_t after = block * HISTORY_BLOCK, before = after + HISTORY_BLOCK + 1;
    if ((found && !*found) || before <= query->after + 1) {
        return 0;
    }
    mmpool_buf_t sql;
    mmpool_buf_init(&sql, search->pool);
    mmpool_buf_printf(
        &sql, "SELECT " ROW_COLUMNS " FROM journal WHERE seq > %" PRId64 " AND seq < %" PRId64,
        after > query->after ? after : query->after,
        before < query->before ? before : query->before);
    if (found) {
        mmpool_buf_printf(&sql, " AND seq IN (%s)", found);
    }
    if (query->student) {
        mmpool_buf_puts(&sql, " AND student = ");
        sql_put_text(&sql, query->student);
    }
    if (query->section) {
        mmpool_buf_puts(&sql, " AND (kind = 'waitlisted' OR section = ");
        sql_put_text(&sql, query->section);
        mmpool_buf_putc(&sql, ')');
    }
    mmpool_buf_printf(&sql, " ORDER BY seq %s", query->newest_first ? "DESC" : "");
    const char *text = mmpool_buf_string(&sql);
    return text ? search->store->driver->select(search->store, text, visit_row, search)
                : store_fail_memory(search->store);
}

static int search_blocks(search_t *search)
{
    const int64_t count = search->block_count;
    const size_t size = (size_t)(count + 1) * sizeof *search->found;
    search->found = mmpool_alloc_aligned(search->pool, size, _Alignof(char *));
    if (!search->found) {
        return store_fail_memory(search->store);
    }
    memset((void *)search->found, 0, size);
    consult_index(search);
    int result = 0;
    for (int64_t i = 0; i < count && result == 0; i++) {
        result = search_block(search, search->query.newest_first ? count - 1 - i : i);
    }
    return search->full && result > 0 ? 0 : result;
}

int history_scan(store_t *store, const store_query_t *query, event_visitor_t visit, void *context)
{
    int64_t head;
    if (!text_is_valid(query->student) || !text_is_valid(query->section)) {
        return 0;
    }
    if (store->driver->head(store, &head) < 0) {
        return -1;
    }
    const int64_t last = query->before > 0 && query->before <= head ? query->before - 1 : head;
    search_t search = {
        .store = store,
        .query = *query,
        .visit = visit,
        .context = context,
        .hash = hash_id(query->student ? query->student : query->section, query->student != NULL),
        .pool = mmpool_create(),
        .scratch = mmpool_create(),
        .block_count = (last + HISTORY_BLOCK - 1) / HISTORY_BLOCK,
    };
    search.query.before = last + 1;
    search.query.after = query->after < last ? query->after : last;
    int result = search.pool && search.scratch ? search_blocks(&search) : store_fail_memory(store);
    mmpool_destroy(search.pool);
    mmpool_destroy(search.scratch);
    return result;
}
