#include "guard.h"

#include <pthread.h>
#include <string.h>

#include "fork.h"
#include "system.h"

#define GUARD_BYTE 0xFD
#define FIRST_RECORDS 1024

/* A freed object's record stays until the table is rebuilt, to tell a double free by. */
typedef struct {
    const char *object;
    const mmpool_owner_t *owner;
    size_t size;
    bool live;
} record_t;

static pthread_mutex_t ledger_lock = PTHREAD_MUTEX_INITIALIZER;
static record_t *records;
static size_t record_capacity;
static size_t occupied;

__attribute__((constructor(101))) static void open_ledger(void)
{
    mmpool_hold_at_fork(MMPOOL_LOCK_LEDGER, &ledger_lock, NULL);
}

bool mmpool_checked(void)
{
    return MMPOOL_GUARDED;
}

void mmpool_guard_write(void *guard, size_t size)
{
    mmpool_allow(guard, size, MMPOOL_FRESH);
    memset(guard, GUARD_BYTE, size);
    mmpool_allow(guard, size, MMPOOL_POISONED);
}

bool mmpool_guard_intact(const void *guard, size_t size)
{
    const unsigned char *bytes = guard;
    size_t same = 0;
    mmpool_allow(guard, size, MMPOOL_READABLE);
    while (same < size && bytes[same] == GUARD_BYTE) {
        same++;
    }
    mmpool_allow(guard, size, MMPOOL_POISONED);
    return same == size;
}

/* Returns the object's record, or the empty one where it belongs. */
static record_t *probe(record_t *table, size_t size, const void *object)
{
    size_t index = mmpool_hash(object);
    while (table[index & (size - 1)].object && table[index & (size - 1)].object != object) {
        index++;
    }
    return &table[index & (size - 1)];
}

static record_t *find(const mmpool_owner_t *owner, const void *object)
{
    record_t *record = records ? probe(records, record_capacity, object) : NULL;
    return record && record->object && record->owner == owner ? record : NULL;
}

/* The table is not counted as held: statistics describe the allocators, not their checker. */
static bool rebuild(void)
{
    size_t live = 0;
    for (size_t i = 0; i < record_capacity; i++) {
        live += records[i].live;
    }
    bool keep_freed = occupied - live < 65536;
    size_t kept = keep_freed ? occupied : live;
    size_t size = FIRST_RECORDS;
    while (size < 4 * kept) {
        size *= 2;
    }
    record_t *table =
        mmpool_system_permits(size * sizeof *table) ? calloc(size, sizeof *table) : NULL;
    if (!table) {
        return false;
    }
    for (size_t i = 0; i < record_capacity; i++) {
        if (records[i].live || (keep_freed && records[i].object)) {
            *probe(table, size, records[i].object) = records[i];
        }
    }
    free(records);
    records = table;
    record_capacity = size;
    occupied = kept;
    return true;
}

bool mmpool_ledger_add(const mmpool_owner_t *owner, void *object, size_t size)
{
    pthread_mutex_lock(&ledger_lock);
    bool has_room = 2 * occupied < record_capacity || rebuild();
    if (has_room) {
        record_t *record = probe(records, record_capacity, object);
        occupied += !record->object;
        *record = (record_t){object, owner, size, true};
        mmpool_guard_write((char *)object + size, MMPOOL_GUARD_SIZE);
    }
    pthread_mutex_unlock(&ledger_lock);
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
    pthread_mutex_lock(&ledger_lock);
    const record_t *record = find(owner, object);
    bool freed = record && !record->live;
    pthread_mutex_unlock(&ledger_lock);
    mmpool_report_fault(owner, freed ? MMPOOL_DOUBLE_FREE : MMPOOL_FOREIGN_POINTER, object);
}

bool mmpool_ledger_remove(const mmpool_owner_t *owner, const void *object)
{
    pthread_mutex_lock(&ledger_lock);
    record_t *record = find(owner, object);
    bool live = record && record->live;
    if (live) {
        retire(record);
    }
    pthread_mutex_unlock(&ledger_lock);
    if (!live) {
        mmpool_ledger_reject(owner, object);
    }
    return live;
}

bool mmpool_ledger_size(const mmpool_owner_t *owner, const void *object, size_t *size)
{
    pthread_mutex_lock(&ledger_lock);
    const record_t *record = find(owner, object);
    bool live = record && record->live;
    *size = live ? record->size : 0;
    pthread_mutex_unlock(&ledger_lock);
    if (!live) {
        mmpool_ledger_reject(owner, object);
    }
    return live;
}

void mmpool_ledger_revive(const mmpool_owner_t *owner, void *object, size_t size)
{
    pthread_mutex_lock(&ledger_lock);
    record_t *record = probe(records, record_capacity, object);
    occupied += !record->object;
    *record = (record_t){object, owner, size, true};
    mmpool_guard_write((char *)object + size, MMPOOL_GUARD_SIZE);
    pthread_mutex_unlock(&ledger_lock);
}

void mmpool_ledger_remove_all(const mmpool_owner_t *owner)
{
    pthread_mutex_lock(&ledger_lock);
    for (size_t i = 0; i < record_capacity; i++) {
        if (records[i].owner == owner) {
            if (records[i].live) {
                retire(&records[i]);
            }
            records[i].owner = NULL;
        }
    }
    pthread_mutex_unlock(&ledger_lock);
}
