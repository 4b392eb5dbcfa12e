/* Strings in an arena. */
#include <stdio.h>
#include <string.h>

#include <mmpool/mmpool.h>

static char *copy(mmpool_t *pool, const char *text, size_t length)
{
    char *result = mmpool_alloc(pool, length + 1);
    if (result) {
        memcpy(result, text, length);
        result[length] = '\0';
    }
    return result;
}

char *mmpool_strdup(mmpool_t *pool, const char *text)
{
    return copy(pool, text, strlen(text));
}

char *mmpool_strndup(mmpool_t *pool, const char *text, size_t limit)
{
    return limit == 0 ? copy(pool, "", 0) : copy(pool, text, strnlen(text, limit));
}

char *mmpool_vprintf(mmpool_t *pool, const char *format, va_list arguments)
{
    /* Most results fit here, and so are formatted only once. */
    char draft[256];
    va_list first_try;
    va_copy(first_try, arguments);
    int length = vsnprintf(draft, sizeof draft, format, first_try);
    va_end(first_try);
    if (length < 0) {
        return NULL;
    }
    size_t size = (size_t)length + 1;
    if (size <= sizeof draft) {
        return copy(pool, draft, size - 1);
    }
    char *result = mmpool_alloc(pool, size);
    return result && vsnprintf(result, size, format, arguments) == length ? result : NULL;
}

char *mmpool_printf(mmpool_t *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *result = mmpool_vprintf(pool, format, arguments);
    va_end(arguments);
    return result;
}
