/* The slab as one malloc and one free per object. A link before each lets destroy find it. */
#include <mmpool/slab.h>

#include "../report.h"
#include "../system.h"

typedef struct {
    _Alignas(MMPOOL_ALIGNMENT) mmpool_link_t link;
} slab_header_t;

typedef struct {
    mmpool_slab_t head;
    size_t object_size;
    size_t live;
    size_t limit;
    mmpool_link_t objects;
    mmpool_owner_t owner;
} slab_t;

/* The library's own copy of the header's inline functions. */
extern inline void *mmpool_slab_alloc(mmpool_slab_t *slab);
extern inline void mmpool_slab_free(mmpool_slab_t *slab, void *object);

static void slab_census(mmpool_owner_t *owner, mmpool_report_t *report)
{
    const slab_t *slab = MMPOOL_CONTAINER(owner, slab_t, owner);
    report->pointer = slab;
    report->objects = slab->live;
    report->bytes = slab->live * slab->object_size;
}

mmpool_slab_t *mmpool_slab_create_bounded(size_t object_size, size_t objects)
{
    if (object_size == 0 || objects == 0 || objects > MMPOOL_REQUEST_MAX / object_size) {
        return NULL;
    }
    slab_t *slab = mmpool_system_alloc(sizeof *slab);
    if (!slab) {
        return NULL;
    }
    *slab = (slab_t){.object_size = object_size, .limit = objects};
    mmpool_list_init(&slab->objects);
    mmpool_owner_open(&slab->owner, "slab", slab_census);
    return &slab->head;
}

mmpool_slab_t *mmpool_slab_create(size_t object_size, size_t objects_per_chunk)
{
    mmpool_slab_t *head = mmpool_slab_create_bounded(object_size, objects_per_chunk);
    if (head) {
        ((slab_t *)head)->limit = SIZE_MAX;
    }
    return head;
}

void *mmpool_slab_alloc_slow(mmpool_slab_t *head)
{
    slab_t *slab = (slab_t *)head;
    slab_header_t *header =
        slab->live < slab->limit ? mmpool_system_alloc(sizeof *header + slab->object_size) : NULL;
    if (!header) {
        return NULL;
    }
    mmpool_list_append(&slab->objects, &header->link);
    slab->live++;
    return header + 1;
}

void mmpool_slab_free_slow(mmpool_slab_t *head, void *object)
{
    slab_t *slab = (slab_t *)head;
    slab_header_t *header = (slab_header_t *)object - 1;
    mmpool_list_remove(&header->link);
    slab->live--;
    mmpool_system_free(header, sizeof *header + slab->object_size);
}

void mmpool_slab_destroy(mmpool_slab_t *head)
{
    slab_t *slab = (slab_t *)head;
    if (!slab) {
        return;
    }
    mmpool_owner_close(&slab->owner);
    for (mmpool_link_t *link = slab->objects.next; link != &slab->objects;) {
        mmpool_link_t *next = link->next;
        mmpool_system_free(link, sizeof(slab_header_t) + slab->object_size);
        link = next;
    }
    mmpool_system_free(slab, sizeof *slab);
}

bool mmpool_slab_owns(const mmpool_slab_t *head, const void *memory)
{
    const slab_t *slab = (const slab_t *)head;
    for (const mmpool_link_t *link = slab->objects.next; link != &slab->objects;
         link = link->next) {
        if ((uintptr_t)memory - ((uintptr_t)link + sizeof(slab_header_t)) < slab->object_size) {
            return true;
        }
    }
    return false;
}

mmpool_slab_stats_t mmpool_slab_stats(const mmpool_slab_t *head)
{
    size_t live = ((const slab_t *)head)->live;
    return (mmpool_slab_stats_t){.capacity = live, .live = live};
}

int mmpool_slab_dump(const mmpool_slab_t *head, FILE *out)
{
    fprintf(out, "free: none\nmalloc: %zu live\n", ((const slab_t *)head)->live);
    return ferror(out) ? -1 : 0;
}

size_t mmpool_slab_usable_size(const mmpool_slab_t *head)
{
    return ((const slab_t *)head)->object_size;
}

void *mmpool_slab_resize(mmpool_slab_t *head, void *object, size_t size)
{
    if (size > mmpool_slab_usable_size(head)) {
        return NULL;
    }
    return object ? object : mmpool_slab_alloc(head);
}
