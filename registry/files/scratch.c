#include "registry/files/scratch.h"

#include <string.h>

#include "registry/files/chars.h"

void *scratch_array(scratch_t *scratch, size_t count, size_t size)
{
    void *items = mmpool_alloc_zeroed(scratch->pool, count > 0 ? count : 1, size, sizeof(int64_t));
    scratch->exhausted |= items == NULL;
    return items;
}

void *scratch_grow(scratch_t *scratch, void *items, size_t count, size_t size)
{
    /* The capacity is not stored: it is the next power of two. */
    if (items != NULL && (count & (count - 1)) != 0) {
        return items;
    }
    void *larger = scratch_array(scratch, count * 2, size);
    if (larger != NULL && items != NULL) {
        memcpy(larger, items, count * size);
    }
    return larger;
}

const char *scratch_copy(scratch_t *scratch, const char *text, size_t length)
{
    if (length == 0) {
        return "";
    }
    char *copy = mmpool_alloc(scratch->pool, length + 1);
    if (copy == NULL) {
        scratch->exhausted = true;
        return "";
    }
    memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

const char *scratch_trim(scratch_t *scratch, const char *text, size_t length)
{
    chars_trim(&text, &length, true);
    return scratch_copy(scratch, text, length);
}

const char *scratch_vformat(scratch_t *scratch, const char *format, va_list arguments)
{
    const char *text = mmpool_vprintf(scratch->pool, format, arguments);
    scratch->exhausted |= text == NULL;
    return text != NULL ? text : "";
}

const char *scratch_format(scratch_t *scratch, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = scratch_vformat(scratch, format, arguments);
    va_end(arguments);
    return text;
}

const char *scratch_join(scratch_t *scratch, const char *left, const char *glue, const char *right)
{
    if (left[0] == '\0' || right[0] == '\0') {
        return left[0] != '\0' ? left : right;
    }
    return scratch_format(scratch, "%s%s%s", left, glue, right);
}
