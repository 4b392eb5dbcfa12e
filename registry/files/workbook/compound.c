#include "registry/files/workbook/compound.h"

#include <ctype.h>
#include <string.h>

/* Offsets in the header, and in a directory entry. */
enum {
    SECTOR_SHIFT_AT = 30,
    TABLE_SECTORS_AT = 44,
    DIRECTORY_AT = 48,
    SMALL_TABLE_AT = 60,
    MORE_INDEX_AT = 68,
    INDEX_AT = 76,

    LEFT_AT = 68,
    RIGHT_AT = 72,
    CHILD_AT = 76,
    START_AT = 116,
    SIZE_AT = 120,
};

enum {
    HEADER_SIZE = 512,
    ENTRY_SIZE = 128,
    SMALL_SECTOR = 64,
    SMALL_STREAM = 4096, /* a shorter one lives in small sectors, inside the root's stream */
};

/* Sectors, and the table that gives each one's successor. */
typedef struct {
    byte_span_t sectors, table;
    size_t sector_size;
} volume_t;

uint64_t span_number(byte_span_t span, size_t offset, size_t size)
{
    uint64_t number = 0;
    while (size-- > 0) {
        number = number << 8 | (offset + size < span.size ? span.data[offset + size] : 0);
    }
    return number;
}

bool compound_is_in(const char *bytes, size_t size)
{
    return size >= 4 && memcmp(bytes, "\xD0\xCF\x11\xE0", 4) == 0;
}

/* Empty for the numbers that end a chain, and short at the end of the file. */
static byte_span_t sector_of(const volume_t *volume, uint64_t number)
{
    uint64_t offset = number * volume->sector_size;
    if (offset >= volume->sectors.size) {
        return (byte_span_t){volume->sectors.data, 0};
    }
    size_t left = volume->sectors.size - offset;
    return (byte_span_t){volume->sectors.data + offset,
                         left < volume->sector_size ? left : volume->sector_size};
}

static uint64_t successor(const volume_t *volume, uint64_t number)
{
    return number < volume->table.size / 4 ? span_number(volume->table, number * 4, 4) : UINT32_MAX;
}

/* A copy of a chain of sectors; empty if it runs in a circle, or without memory. */
static byte_span_t read_chain(scratch_t *scratch, const volume_t *volume, uint64_t first)
{
    size_t size = 0;
    for (uint64_t at = first; sector_of(volume, at).size > 0; at = successor(volume, at)) {
        size += sector_of(volume, at).size;
        if (size > volume->sectors.size) {
            return (byte_span_t){0};
        }
    }
    unsigned char *copy = scratch_array(scratch, size + 1, 1);
    size_t done = 0;
    for (uint64_t at = first; copy != NULL && done < size; at = successor(volume, at)) {
        byte_span_t sector = sector_of(volume, at);
        memcpy(copy + done, sector.data, sector.size);
        done += sector.size;
    }
    return (byte_span_t){copy, done};
}

/* The table's own sectors are listed at the end of the header, and then in a chain of their own. */
static byte_span_t read_table(scratch_t *scratch, byte_span_t file, const volume_t *volume)
{
    size_t size = span_number(file, TABLE_SECTORS_AT, 4) * volume->sector_size;
    unsigned char *table = size <= file.size ? scratch_array(scratch, size + 1, 1) : NULL;
    byte_span_t index = {file.data + INDEX_AT, HEADER_SIZE - INDEX_AT};
    uint64_t more = span_number(file, MORE_INDEX_AT, 4);
    size_t done = 0;
    for (size_t at = 0; table != NULL && done < size; at += 4, done += volume->sector_size) {
        if (at == index.size) {
            index = sector_of(volume, more);
            if (index.size < volume->sector_size) {
                break;
            }
            index.size -= 4;
            more = span_number((byte_span_t){index.data + index.size, 4}, 0, 4);
            at = 0;
        }
        byte_span_t sector = sector_of(volume, span_number(index, at, 4));
        memcpy(table + done, sector.data, sector.size);
    }
    return (byte_span_t){table, done};
}

static bool is_named(byte_span_t directory, size_t entry, const char *name)
{
    for (size_t i = 0; i <= strlen(name); i++) {
        uint64_t unit = span_number(directory, entry + 2 * i, 2);
        if (unit > 0x7F || toupper((int)unit) != toupper((unsigned char)name[i])) {
            return false;
        }
    }
    return true;
}

/* The offset of the root's child of this name, or 0. An embedded workbook has the same name, so the
 * children's tree is walked; all of it, since not every program keeps it in order. */
static size_t find_entry(scratch_t *scratch, byte_span_t directory, const char *name)
{
    size_t count = directory.size / ENTRY_SIZE;
    uint64_t *queue = scratch_array(scratch, 2 * count + 1, sizeof(*queue));
    if (queue == NULL) {
        return 0;
    }
    size_t queued = 0;
    queue[queued++] = span_number(directory, CHILD_AT, 4);
    for (size_t i = 0; i < queued && queued < 2 * count; i++) {
        if (queue[i] >= count) {
            continue;
        }
        size_t entry = queue[i] * ENTRY_SIZE;
        if (is_named(directory, entry, name)) {
            return entry;
        }
        queue[queued++] = span_number(directory, entry + LEFT_AT, 4);
        queue[queued++] = span_number(directory, entry + RIGHT_AT, 4);
    }
    return 0;
}

static int fail_damaged(source_file_t *source)
{
    return source_fail(source, "the xls workbook is damaged or cut short");
}

int compound_read(source_file_t *source, byte_span_t file, const char *name, byte_span_t *stream)
{
    scratch_t *scratch = source->scratch;
    size_t sector_size = span_number(file, SECTOR_SHIFT_AT, 2) == 12 ? 4096 : HEADER_SIZE;
    if (file.size <= sector_size) {
        return fail_damaged(source);
    }
    volume_t volume = {{file.data + sector_size, file.size - sector_size}, {0}, sector_size};
    volume.table = read_table(scratch, file, &volume);
    byte_span_t directory = read_chain(scratch, &volume, span_number(file, DIRECTORY_AT, 4));
    if (directory.size < ENTRY_SIZE) {
        return fail_damaged(source);
    }
    size_t entry = find_entry(scratch, directory, name);
    *stream = (byte_span_t){0};
    if (entry == 0) {
        return 0;
    }
    size_t size = span_number(directory, entry + SIZE_AT, 4);
    if (size < SMALL_STREAM) {
        volume = (volume_t){read_chain(scratch, &volume, span_number(directory, START_AT, 4)),
                            read_chain(scratch, &volume, span_number(file, SMALL_TABLE_AT, 4)),
                            SMALL_SECTOR};
    }
    *stream = read_chain(scratch, &volume, span_number(directory, entry + START_AT, 4));
    if (stream->size < size) {
        return fail_damaged(source);
    }
    stream->size = size;
    return 0;
}
