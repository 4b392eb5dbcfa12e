/* A circular, doubly linked list whose links live inside its members. */
#ifndef MMPOOL_LIST_H
#define MMPOOL_LIST_H

#include <stddef.h>

typedef struct mmpool_link {
    struct mmpool_link *next;
    struct mmpool_link *previous;
} mmpool_link_t;

#define MMPOOL_CONTAINER(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

static inline void mmpool_list_init(mmpool_link_t *list)
{
    list->next = list;
    list->previous = list;
}

static inline void mmpool_list_append(mmpool_link_t *list, mmpool_link_t *link)
{
    link->next = list;
    link->previous = list->previous;
    list->previous->next = link;
    list->previous = link;
}

static inline void mmpool_list_remove(mmpool_link_t *link)
{
    link->previous->next = link->next;
    link->next->previous = link->previous;
}

#endif
