/* Opening and closing a store, and the wording of its failures. */
#include <inttypes.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "registry/journal/driver.h"

int64_t monotonic_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

int64_t monotonic_ms(void)
{
    return monotonic_us() / 1000;
}

void sleep_us(long microseconds)
{
    struct timespec pause = {microseconds / 1000000, microseconds % 1000000 * 1000};
    nanosleep(&pause, NULL);
}

/* libpq's messages run over several indented lines. */
static void make_one_line(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        if ((unsigned char)*in > ' ') {
            *out++ = *in;
        } else if (out > text && out[-1] != ' ') {
            *out++ = ' ';
        }
    }
    out -= out > text && out[-1] == ' ';
    *out = '\0';
}

int store_fail(store_t *store, const char *format, ...)
{
    store_error_t error;
    int length = snprintf(error.text, sizeof error.text, "%s: ", store->name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.text + length, sizeof error.text - (size_t)length, format, arguments);
    va_end(arguments);
    make_one_line(error.text);
    store->error = error;
    return -1;
}

int store_fail_memory(store_t *store)
{
    return store_fail(store, "out of memory");
}

int store_fail_missing(store_t *store)
{
    return store_fail(store, "there is no term here; run `millennium init` to create one");
}

int store_fail_exists(store_t *store)
{
    return store_fail(store, "already exists; a new term needs a database of its own");
}

int store_fail_busy(store_t *store)
{
    return store_fail(store, "the database is locked by another process; waited %d seconds",
                      STORE_LOCK_WAIT_MS / 1000);
}

int store_fail_damaged(store_t *store, const char *why)
{
    store->damaged = true;
    return store_fail(store, "the database is damaged (%s); restore a backup", why);
}

int store_fail_event(store_t *store, int64_t seq, const char *why)
{
    char text[sizeof store->error.text / 2];
    snprintf(text, sizeof text, "event %" PRId64 ": %s", seq, why);
    return store_fail_damaged(store, text);
}

int store_accept_format(store_t *store, int64_t format)
{
    if (format > STORE_FORMAT) {
        return store_fail(store,
                          "the database has format %" PRId64 ", newer than this release's format "
                          "%d; upgrade Millennium",
                          format, STORE_FORMAT);
    }
    return format < 1 ? store_fail_damaged(store, "it has no format number") : 0;
}

int store_report(const store_t *store, int result, store_error_t *error)
{
    if (result >= 0) {
        return result;
    }
    *error = store->error;
    return -1;
}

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

const char *store_name(const store_t *store)
{
    return store->name;
}
