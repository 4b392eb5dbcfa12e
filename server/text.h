/* Small text routines for the hot path. The writers return the end, and the caller makes room. */
#ifndef SERVER_TEXT_H
#define SERVER_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define TEXT_NUMBER_BYTES 20

/* Writes a string literal, without its NUL. */
#define TEXT_PUT(out, literal) text_put(out, "" literal, sizeof(literal) - 1)

/* Whether `length` bytes are a string literal, in any case. */
#define TEXT_IS(text, length, literal)                                                             \
    ((length) == sizeof(literal) - 1 && (memcmp(text, "" literal, sizeof(literal) - 1) == 0 ||     \
                                         text_same(text, "" literal, sizeof(literal) - 1)))

static inline char *text_put(char *out, const char *text, size_t length)
{
    memcpy(out, text, length);
    return out + length;
}

static inline char *text_put_number(char *out, uint64_t number)
{
    char *end = out + 1;
    for (uint64_t rest = number; rest >= 10; rest /= 10) {
        end++;
    }
    for (char *digit = end; digit > out; number /= 10) {
        *--digit = (char)('0' + number % 10);
    }
    return end;
}

static inline char *text_put_hex(char *out, unsigned char byte)
{
    out[0] = "0123456789ABCDEF"[byte >> 4];
    out[1] = "0123456789ABCDEF"[byte & 15];
    return out + 2;
}

static inline bool text_is_blank(char c)
{
    return (unsigned char)c <= ' ' && (c == ' ' || c == '\t');
}

static inline bool text_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline int text_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}

static inline bool text_is_alphanumeric(char c)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || text_is_digit(c);
}

/* Compares without regard to ASCII case, whatever the locale. */
static inline bool text_same(const char *a, const char *b, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (a[i] != b[i] && text_lower(a[i]) != text_lower(b[i])) {
            return false;
        }
    }
    return true;
}

/*
 * Steps through a header value such as "a, b": returns the next item that is not empty, without the
 * blanks around it, and moves `*list` past it. Returns NULL at the end.
 */
static inline const char *text_next_item(const char **list, char separator, size_t *length)
{
    const char *item = *list;
    while (*item == separator || text_is_blank(*item)) {
        item++;
    }
    const char *end = strchrnul(item, separator);
    *list = end;
    while (end > item && text_is_blank(end[-1])) {
        end--;
    }
    *length = (size_t)(end - item);
    return end > item ? item : NULL;
}

#endif
