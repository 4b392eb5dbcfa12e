#include "guard.h"

#include <pthread.h>
#include <string.h>

#include "system.h"

#define GUARD_BYTE 0xFD
#define FIRST_CAPACITY 1024

/* A freed object's record stays until the table is rebuilt, to tell a double free by. */
typedef struct {
    const char *object;
    const mmpool_owner_t *owner;
    size_t size;
    bool live;
} record_t;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static record_t *records;
static size_t capacity;
static size_t occupied;

bool mmpool_checked(void)
{
    return MMPOOL_GUARDED;
}

void mmpool_guard_write(void *guard, size_t size)
{
    mmpool_mark(guard, size, MMPOOL_FRESH);
    memset(guard, GUARD_BYTE, size);
    mmpool_mark(guard, size, MMPOOL_POISONED);
}

bool mmpool_guard_intact(const void *guard, size_t size)
{
    const unsigned char *bytes = guard;
    size_t same = 0;
    mmpool_mark(guard, size, MMPOOL_READABLE);
    while (same < size && bytes[same] == GUARD_BYTE) {
        same++;
    }
    mmpool_mark(guard, size, MMPOOL_POISONED);
    return same == size;
}

/* Returns the object's record, or the empty one where it belongs. */
static record_t *probe(record_t *table, size_t size, const void *object)
{
    size_t index = (size_t)(((uint64_t)(uintptr_t)object * 0x9E3779B97F4A7C15U) >> 32);
    while (table[index & (size - 1)].object && table[index & (size - 1)].object != object) {
        index++;
    }
    return &table[index & (size - 1)];
}

static record_t *find(const mmpool_owner_t *owner, const void *object)
{
    record_t *record = records ? probe(records, capacity, object) : NULL;
    return record && record->object && record->owner == owner ? record : NULL;
}

/* The table is not counted as held: statistics describe the allocators, not their checker. */
static bool rebuild(void)
{
    size_t live = 0;
    for (size_t i = 0; i < capacity; i++) {
        live += records[i].live;
    }
    bool keep_freed = occupied - live < 65536;
    size_t kept = keep_freed ? occupied : live;
    size_t size = FIRST_CAPACITY;
    while (size < 4 * kept) {
        size *= 2;
    }
    record_t *table =
        mmpool_system_permits(size * sizeof *table) ? calloc(size, sizeof *table) : NULL;
    if (!table) {
        return false;
    }
    for (size_t i = 0; i < capacity; i++) {
        if (records[i].live || (keep_freed && records[i].object)) {
            *probe(table, size, records[i].object) = records[i];
        }
    }
    free(records);
    records = table;
    capacity = size;
    occupied = kept;
    return true;
}

bool mmpool_ledger_add(const mmpool_owner_t *owner, void *object, size_t size)
{
    pthread_mutex_lock(&lock);
    bool has_room = 2 * occupied < capacity || rebuild();
    if (has_room) {
        record_t *record = probe(records, capacity, object);
        occupied += !record->object;
        *record = (record_t){object, owner, size, true};
        mmpool_guard_write((char *)object + size, MMPOOL_GUARD_SIZE);
    }
    pthread_mutex_unlock(&lock);
    return has_room;
}

static void retire(record_t *record)
{
    if (!mmpool_guard_intact(record->object + record->size, MMPOOL_GUARD_SIZE)) {
        mmpool_report_fault(record->owner, MMPOOL_OVERRUN, record->object);
    }
    record->live = false;
}

void mmpool_ledger_reject(const mmpool_owner_t *owner, const void *object)
{
    pthread_mutex_lock(&lock);
    const record_t *record = find(owner, object);
    bool freed = record && !record->live;
    pthread_mutex_unlock(&lock);
    mmpool_report_fault(owner, freed ? MMPOOL_DOUBLE_FREE : MMPOOL_FOREIGN_POINTER, object);
}

bool mmpool_ledger_remove(const mmpool_owner_t *owner, const void *object)
{
    pthread_mutex_lock(&lock);
    record_t *record = find(owner, object);
    bool live = record && record->live;
    if (live) {
        retire(record);
    }
    pthread_mutex_unlock(&lock);
    if (!live) {
        mmpool_ledger_reject(owner, object);
    }
    return live;
}

void mmpool_ledger_remove_all(const mmpool_owner_t *owner)
{
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < capacity; i++) {
        if (records[i].owner == owner) {
            if (records[i].live) {
                retire(&records[i]);
            }
            records[i].owner = NULL;
        }
    }
    pthread_mutex_unlock(&lock);
}
