/* Commands in a chain, first in, first out. A command is in one queue at a time, and whoever holds
 * the queue holds the command. Private to this folder. */
#ifndef REGISTRY_JOURNAL_COMMAND_QUEUE_H
#define REGISTRY_JOURNAL_COMMAND_QUEUE_H

#include "registry/journal/command.h"

/* All zero is empty. */
typedef struct {
    command_t *first, *last;
} command_queue_t;

static inline void command_queue_push(command_queue_t *queue, command_t *command)
{
    command->next = NULL;
    *(queue->last ? &queue->last->next : &queue->first) = command;
    queue->last = command;
}

/* Removes the oldest command, or returns NULL. */
static inline command_t *command_queue_pop(command_queue_t *queue)
{
    command_t *command = queue->first;
    if (command && !(queue->first = command->next)) {
        queue->last = NULL;
    }
    return command;
}

/* Empties the queue, and returns what it held. */
static inline command_queue_t command_queue_take(command_queue_t *queue)
{
    command_queue_t taken = *queue;
    *queue = (command_queue_t){0};
    return taken;
}

#endif
