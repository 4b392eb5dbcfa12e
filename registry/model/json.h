/* JSON in and out of a pool: Jansson parses, and a small writer appends to a buffer. */
#ifndef REGISTRY_MODEL_JSON_H
#define REGISTRY_MODEL_JSON_H

#include <jansson.h>
#include <mmpool/buf.h>
#include <mmpool/mmpool.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/result.h"

#define JSON_DEPTH_LIMIT 32

typedef enum {
    PARSE_OK = 0,
    PARSE_INVALID = -1,
    PARSE_NO_MEMORY = -2,
} parse_status_t;

/* Parses an object or array into `pool`, which owns it: never change it or call json_decref on
 * it. Repeated keys and nesting past JSON_DEPTH_LIMIT are invalid, and `*error` (in the pool or
 * static) then says why. Any thread that owns the pool. */
MUST_CHECK parse_status_t json_parse(mmpool_t *pool, const char *text, size_t length,
                                     json_t **value, const char **error);

/* The writers below append to `out`, whose `failed` flag reports lack of memory. */

/* A quoted string, or null for NULL. Bytes that are not UTF-8 become U+FFFD. */
void json_put_string(mmpool_buf_t *out, const char *text);

/* A whole number. */
void json_put_int(mmpool_buf_t *out, int64_t value);

/* true or false. */
void json_put_bool(mmpool_buf_t *out, bool value);

/* A non-negative count of hundredths as a decimal: 150 is 1.5. */
void json_put_hundredths(mmpool_buf_t *out, int64_t hundredths);

/* An instant in UTC as RFC 3339, or null for 0. */
void json_put_instant(mmpool_buf_t *out, int64_t instant);

/* A comma, unless the buffer is empty or ends in `[` or `{`. Call it before an array element. */
static inline void json_put_comma(mmpool_buf_t *out)
{
    if (out->length && out->data[out->length - 1] != '[' && out->data[out->length - 1] != '{') {
        mmpool_buf_putc(out, ',');
    }
}

/* json_put_comma, then `"key":`. The key is written as it is, so it must not be users' text.
 * Inline, so that a constant key is copied without being measured. */
static inline void json_put_key(mmpool_buf_t *out, const char *key)
{
    json_put_comma(out);
    size_t length = strlen(key);
    char *room = mmpool_buf_reserve(out, length + 3);
    if (room) {
        room[0] = '"';
        char *end = mempcpy(room + 1, key, length);
        end[0] = '"';
        end[1] = ':';
        out->length += length + 3;
    }
}

#endif
