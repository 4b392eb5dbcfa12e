#include "extras.h"

mmpool_extras_t *mmpool_extras_need(mmpool_t *pool)
{
    mmpool_trailer_t *trailer = mmpool_trailer(pool);
    if (!trailer->extras) {
        trailer->extras = mmpool_system_alloc(sizeof *trailer->extras);
        if (trailer->extras) {
            *trailer->extras = (mmpool_extras_t){.limit = SIZE_MAX};
        }
    }
    return trailer->extras;
}

void mmpool_extras_clean(mmpool_t *pool, const void *keep)
{
    mmpool_extras_t *extras = mmpool_extras(pool);
    while (extras && extras->cleanups && extras->cleanups != keep) {
        mmpool_cleanup_entry_t *cleanup = extras->cleanups;
        extras->cleanups = cleanup->next;
        if (cleanup->run) {
            cleanup->run(cleanup->context);
        }
    }
}

bool mmpool_extras_close(mmpool_t *pool)
{
    mmpool_extras_t *extras = mmpool_extras(pool);
    mmpool_trailer(pool)->extras = NULL;
    if (extras->borrowed) {
        mmpool_allow(pool + 1, (size_t)((char *)extras - (char *)(pool + 1)), MMPOOL_FRESH);
        return true;
    }
    mmpool_system_free(extras, sizeof *extras);
    return false;
}

mmpool_t *mmpool_extras_borrow(void *buffer, size_t size)
{
    if (!buffer || size < MMPOOL_MIN_BUFFER || size > MMPOOL_REQUEST_MAX) {
        return NULL;
    }
    size_t padding = (0 - (uintptr_t)buffer) & (MMPOOL_ALIGNMENT - 1);
    size_t block = size - padding - sizeof(mmpool_trailer_t) - sizeof(mmpool_extras_t);
    mmpool_t *pool = (mmpool_t *)((char *)buffer + padding);
    char *end = (char *)pool + block - block % MMPOOL_ALIGNMENT;
    *pool = (mmpool_t){.data = {.last = (char *)(pool + 1), .end = end}, .current = pool};
    mmpool_trailer_t *trailer = mmpool_trailer(pool);
    *trailer = (mmpool_trailer_t){.extras = (mmpool_extras_t *)(trailer + 1)};
    *trailer->extras = (mmpool_extras_t){.limit = SIZE_MAX, .borrowed = true};
    return pool;
}
