#include "registry/journal/failure.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "registry/journal/driver.h"
#include "registry/model/calendar.h"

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

int store_fail_read(store_t *store)
{
    return store_fail(store, "another process is reading the database as it was; waited %d seconds",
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

int store_fail_unknown(store_t *store, int64_t seq, const char *what, const char *name)
{
    return store_fail(store,
                      "event %" PRId64 " was written by a newer release (its %s \"%.64s\" is "
                      "unknown to this one); upgrade Millennium",
                      seq, what, name);
}

int store_accept_format(store_t *store, int64_t format)
{
    if (format > FORMAT_NEWEST) {
        return store_fail(store,
                          "the database has format %" PRId64 ", newer than this release's format "
                          "%d; upgrade Millennium",
                          format, FORMAT_NEWEST);
    }
    if (format < FORMAT_FIRST) {
        return store_fail_damaged(store, "it has no format number");
    }
    store->format = (int)format;
    return 0;
}

int store_accept_zone(store_t *store, const char *zone)
{
    if (calendar_zone_exists(zone)) {
        return 0;
    }
    return store_fail(
        store,
        "this machine lacks the term's time zone, %.64s; install it (Debian's tzdata, "
        "or tzdata-legacy for names such as US/Eastern), or give its present name "
        "with `millennium term set timezone=AREA/CITY`",
        zone);
}

int store_report(const store_t *store, int result, store_error_t *error)
{
    if (result >= 0) {
        return result;
    }
    *error = store->error;
    return -1;
}
