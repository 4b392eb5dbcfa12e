/* Copying what the term keeps of an event. */
#include <string.h>

#include "registry/model/apply/apply.h"

void *step_keep_record(const step_t *step)
{
    const record_type_t *type = event_record_type(step->event->kind);
    const void *record = step->event->record;
    void *memory = mmpool_tree_alloc(step->term->memory, record_packed_size(type, record));
    return memory ? record_pack(type, record, memory) : NULL;
}

void *step_keep_event(const step_t *step, size_t size, size_t offset)
{
    char *object = mmpool_tree_alloc(step->term->memory, size + event_text_size(step->event));
    if (object) {
        memset(object, 0, size);
        event_pack((void *)(object + offset), step->event, object + size);
    }
    return object;
}
