/*
 * A buffer that grows inside an arena. Its memory is the pool's, so there is nothing to free.
 * Failure is sticky: once `failed` is set, writes do nothing, and the caller checks once at the
 * end. Growth moves `data`, so what is appended must not point into the buffer itself.
 */
#ifndef MMPOOL_BUF_H
#define MMPOOL_BUF_H

#include <string.h>

#include <mmpool/mmpool.h>

MMPOOL_BEGIN_DECLS

typedef struct mmpool_buf {
    mmpool_t *pool;
    char *data; /* NULL until the first write; not terminated before mmpool_buf_string */
    size_t length;
    size_t capacity;
    bool failed;
} mmpool_buf_t;

/* Private to the inline functions below. */
char *mmpool_buf_grow(mmpool_buf_t *buf, size_t size);

/* Starts an empty buffer, which lives until `pool` is reset. Allocates nothing. */
inline void mmpool_buf_init(mmpool_buf_t *buf, mmpool_t *pool)
{
    buf->pool = pool;
    buf->data = NULL;
    buf->length = 0;
    buf->capacity = 0;
    buf->failed = false;
}

/* Returns room for `size` more bytes at data + length, or NULL. The caller advances `length`. */
inline char *mmpool_buf_reserve(mmpool_buf_t *buf, size_t size)
{
    if (MMPOOL_LIKELY(size < buf->capacity - buf->length && !buf->failed)) {
        return buf->data + buf->length;
    }
    return mmpool_buf_grow(buf, size);
}

/* Appends `size` bytes. `bytes` may be NULL if `size` is 0. */
inline void mmpool_buf_append(mmpool_buf_t *buf, const void *bytes, size_t size)
{
    char *room = mmpool_buf_reserve(buf, size);
    if (room && size > 0) {
        buf->length += size;
        memcpy(room, bytes, size);
    }
}

/* Appends a string without its NUL. */
inline void mmpool_buf_puts(mmpool_buf_t *buf, const char *text)
{
    mmpool_buf_append(buf, text, strlen(text));
}

/* Appends one byte. */
inline void mmpool_buf_putc(mmpool_buf_t *buf, char byte)
{
    mmpool_buf_append(buf, &byte, 1);
}

/* Append formatted text. */
void mmpool_buf_printf(mmpool_buf_t *buf, const char *format, ...) MMPOOL_PRINTF(2, 3);
void mmpool_buf_vprintf(mmpool_buf_t *buf, const char *format, va_list arguments)
    MMPOOL_PRINTF(2, 0);

/* Returns the contents with a NUL after them, valid until the next write; NULL after a failure. */
char *mmpool_buf_string(mmpool_buf_t *buf);

MMPOOL_END_DECLS

#endif
