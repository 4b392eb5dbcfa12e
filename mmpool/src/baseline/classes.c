/* The size classes as plain malloc and free. With no header to hold a size, nothing is counted. */
#include <mmpool/classes.h>

#include <malloc.h>

#include "../system.h"

void *mmpool_class_alloc(size_t size)
{
    return mmpool_system_permits(size) ? malloc(size > 0 ? size : 1) : NULL;
}

void mmpool_class_free(void *memory)
{
    free(memory);
}

void *mmpool_class_resize(void *memory, size_t size)
{
    return mmpool_system_permits(size) ? realloc(memory, size > 0 ? size : 1) : NULL;
}

size_t mmpool_class_usable_size(const void *memory)
{
    return memory ? malloc_usable_size((void *)memory) : 0;
}

void mmpool_class_trim(void)
{
    mmpool_system_trim();
}

mmpool_class_stats_t mmpool_class_stats(void)
{
    return (mmpool_class_stats_t){0};
}
