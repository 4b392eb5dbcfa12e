#include "registry/journal/batch.h"

batch_t *batch_create(size_t replica_count)
{
    mmpool_t *pool = mmpool_create();
    batch_t *batch = pool ? MMPOOL_NEW(pool, batch_t) : NULL;
    if (!batch ||
        (replica_count > 0 && !(batch->parts = MMPOOL_ARRAY(pool, batch_part_t, replica_count)))) {
        mmpool_destroy(pool);
        return NULL;
    }
    batch->committed.pool = pool;
    batch->part_count = replica_count;
    return batch;
}

void batch_destroy(batch_t *batch)
{
    for (size_t i = 0; i < batch->part_count; i++) {
        term_destroy(batch->parts[i].term);
    }
    mmpool_destroy(batch->committed.pool);
}

bool batch_follows(const batch_t *batch, int64_t seq)
{
    const event_t *last = NULL;
    size_t count = 0;
    for (const event_t *event = batch->committed.first; event; event = event->next) {
        if (event->seq != ++seq) {
            return false;
        }
        last = event;
        count++;
    }
    return seq == batch->seq && last == batch->committed.last && count == batch->committed.count;
}

bool batch_has_commands(const batch_t *batch)
{
    for (size_t i = 0; i < batch->part_count; i++) {
        if (batch->parts[i].commands.first) {
            return true;
        }
    }
    return false;
}
