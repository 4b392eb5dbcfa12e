#include "registry/journal/cache.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>

static int keep_number(void *number, const char *const *columns)
{
    *(int64_t *)number = sql_number(columns[0]);
    return 0;
}

int cache_select_number(store_t *store, const char *sql, int64_t *number)
{
    *number = 0;
    return store->driver->select(store, sql, keep_number, number);
}

int cache_exists(store_t *store, const char *table)
{
    char sql[160];
    int64_t count;
    snprintf(sql, sizeof sql, "SELECT count(*) FROM %s '%s'", store->driver->tables_named, table);
    return cache_select_number(store, sql, &count) < 0 ? -1 : count > 0;
}

int cache_change(store_t *store, mmpool_buf_t *sql)
{
    const char *text = mmpool_buf_string(sql);
    return text ? store->driver->change(store, text) : store_fail_memory(store);
}

void cache_checksum(const store_t *store, const char *label, const char *text,
                    char checksum[CACHE_CHECKSUM_SIZE])
{
    static const unsigned char purpose[] = "cache";
    unsigned char hash[CACHE_CHECKSUM_SIZE / 2];
    crypto_generichash_state state;
    crypto_generichash_init(&state, store->secret, sizeof store->secret, sizeof hash);
    crypto_generichash_update(&state, purpose, sizeof purpose);
    crypto_generichash_update(&state, (const unsigned char *)label, strlen(label) + 1);
    crypto_generichash_update(&state, (const unsigned char *)text, strlen(text));
    crypto_generichash_final(&state, hash, sizeof hash);
    sodium_bin2hex(checksum, CACHE_CHECKSUM_SIZE, hash, sizeof hash);
}
