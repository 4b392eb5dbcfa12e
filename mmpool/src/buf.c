#include <mmpool/buf.h>

#include <stdio.h>

#include "system.h"

#define FIRST_CAPACITY 256

/* The library's own copy of the header's inline functions. */
extern inline void mmpool_buf_init(mmpool_buf_t *buf, mmpool_t *pool);
extern inline char *mmpool_buf_reserve(mmpool_buf_t *buf, size_t size);
extern inline void mmpool_buf_append(mmpool_buf_t *buf, const void *bytes, size_t size);
extern inline void mmpool_buf_puts(mmpool_buf_t *buf, const char *text);
extern inline void mmpool_buf_putc(mmpool_buf_t *buf, char byte);

char *mmpool_buf_grow(mmpool_buf_t *buf, size_t size)
{
    if (buf->failed || size >= MMPOOL_REQUEST_MAX - buf->length) {
        buf->failed = true;
        return NULL;
    }
    if (buf->data && size <= buf->capacity - buf->length) {
        return buf->data + buf->length;
    }
    size_t capacity = buf->capacity > 0 ? 2 * buf->capacity : FIRST_CAPACITY;
    if (capacity <= buf->length + size) {
        /* The spare byte lets mmpool_buf_string end the text without another move. */
        capacity = buf->length + size + 1;
    }
    char *data = mmpool_resize(buf->pool, buf->data, buf->capacity, capacity, 1);
    if (!data) {
        buf->failed = true;
        return NULL;
    }
    buf->data = data;
    buf->capacity = capacity;
    return buf->data + buf->length;
}

void mmpool_buf_vprintf(mmpool_buf_t *buf, const char *format, va_list arguments)
{
    char *room = mmpool_buf_reserve(buf, 1);
    if (!room) {
        return;
    }
    size_t size = buf->capacity - buf->length;
    va_list first_try;
    va_copy(first_try, arguments);
    int length = vsnprintf(room, size, format, first_try);
    va_end(first_try);
    if (length >= 0 && (size_t)length >= size) {
        size = (size_t)length + 1;
        room = mmpool_buf_reserve(buf, size);
        length = room ? vsnprintf(room, size, format, arguments) : -1;
    }
    if (length < 0) {
        buf->failed = true;
    } else {
        buf->length += (size_t)length;
    }
}

void mmpool_buf_printf(mmpool_buf_t *buf, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mmpool_buf_vprintf(buf, format, arguments);
    va_end(arguments);
}

char *mmpool_buf_string(mmpool_buf_t *buf)
{
    char *end = mmpool_buf_reserve(buf, 1);
    if (!end) {
        return NULL;
    }
    *end = '\0';
    return buf->data;
}
