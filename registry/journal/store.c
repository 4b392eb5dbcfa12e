/* Opening and closing a store, with the driver that its location calls for. */
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "registry/journal/driver.h"

bool store_is_url(const char *location)
{
    return strncmp(location, "postgresql://", strlen("postgresql://")) == 0 ||
           strncmp(location, "postgres://", strlen("postgres://")) == 0;
}

/* A mistyped URL would otherwise be taken for a path and printed, password and all. */
static bool is_path(const char *location)
{
    return *location && !strstr(location, "://") && !strstr(location, "password=") &&
           !(strstr(location, ":/") && strchr(location, '@'));
}

static store_t *store_new(const char *location, store_error_t *error)
{
    bool url = store_is_url(location);
    if (!url && !is_path(location)) {
        *error = (store_error_t){"the database must be a file's path or a postgresql:// URL"};
        return NULL;
    }
    const driver_t *driver = url ? &postgres_driver : &sqlite_driver;
    store_t *store = calloc(1, driver->size);
    char *copy = strdup(location);
    if (!store || !copy) {
        *error = (store_error_t){"out of memory"};
        free(store);
        free(copy);
        return NULL;
    }
    store->driver = driver;
    store->location = copy;
    snprintf(store->name, sizeof store->name, "%s", url ? "PostgreSQL" : location);
    return store;
}

static store_t *keep_if_connected(store_t *store, int result, store_error_t *error)
{
    if (store_report(store, result, error) < 0) {
        store_close(store);
        return NULL;
    }
    return store;
}

static int open_term(store_t *store)
{
    int64_t seq;
    if (store->driver->open(store) < 0 || store->driver->head(store, &seq) < 0) {
        return -1;
    }
    return seq > 0 ? 0 : store_fail_damaged(store, "its journal is empty");
}

store_t *store_open(const char *location, store_error_t *error)
{
    store_t *store = store_new(location, error);
    return store ? keep_if_connected(store, open_term(store), error) : NULL;
}

store_t *store_begin(const char *location, const unsigned char *secret, store_error_t *error)
{
    store_t *store = store_new(location, error);
    if (!store) {
        return NULL;
    }
    memcpy(store->secret, secret, TERM_SECRET_SIZE);
    store->format = FORMAT_FIRST;
    return keep_if_connected(store, store->driver->create(store), error);
}

void store_close(store_t *store)
{
    if (store) {
        store->driver->close(store);
        sodium_memzero(store->secret, sizeof store->secret);
        free(store->location);
        free(store);
    }
}
