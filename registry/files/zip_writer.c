/* The layout is that of PKWARE's APPNOTE, sections 4.3.7 to 4.3.16. */
#include "registry/files/zip_writer.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    STEP = 16 << 10,
    VERSION = 20,
    SIZES_FOLLOW = 1 << 3,
    FIRST_DATE = 1 << 5 | 1, /* 1980-01-01 */
};

typedef struct {
    const char *name; /* NULL before the first member */
    uint64_t offset, size, packed;
    uint32_t crc;
} member_t;

struct zip_writer {
    mmpool_buf_t *out;
    mmpool_buf_t directory;
    z_stream stream;
    member_t member;
    uint64_t written;
    unsigned count;
};

static void *allocate(void *pool, unsigned count, unsigned size)
{
    return mmpool_alloc_zeroed(pool, count, size, _Alignof(max_align_t));
}

static void leave_to_pool(void *pool, void *memory)
{
    (void)pool;
    (void)memory;
}

zip_writer_t *zip_writer_create(mmpool_buf_t *out)
{
    zip_writer_t *zip = MMPOOL_NEW(out->pool, zip_writer_t);
    if (zip != NULL) {
        zip->out = out;
        zip->stream = (z_stream){.zalloc = allocate, .zfree = leave_to_pool, .opaque = out->pool};
        mmpool_buf_init(&zip->directory, out->pool);
    }
    /* The default level is many times slower, for a file that is little smaller. */
    if (zip == NULL || deflateInit2(&zip->stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS,
                                    MAX_MEM_LEVEL - 1, Z_DEFAULT_STRATEGY) != Z_OK) {
        out->failed = true;
        return NULL;
    }
    return zip;
}

static void put_number(mmpool_buf_t *out, uint64_t number, unsigned bytes)
{
    for (unsigned i = 0; i < bytes; i++, number >>= 8) {
        mmpool_buf_putc(out, (char)(number & 0xFF));
    }
    out->failed |= number != 0;
}

static void put_sizes(mmpool_buf_t *out, const member_t *member)
{
    put_number(out, member->crc, 4);
    put_number(out, member->packed, 4);
    put_number(out, member->size, 4);
}

/* What a member's own header and its entry in the directory have in common. */
static void put_description(mmpool_buf_t *out, const member_t *member)
{
    put_number(out, VERSION, 2);
    put_number(out, SIZES_FOLLOW, 2);
    put_number(out, Z_DEFLATED, 2);
    put_number(out, 0, 2); /* midnight */
    put_number(out, FIRST_DATE, 2);
    put_sizes(out, member);
    put_number(out, strlen(member->name), 2);
    put_number(out, 0, 2); /* no extra field */
}

static void compress_input(zip_writer_t *zip, int flush)
{
    z_stream *stream = &zip->stream;
    do {
        stream->next_out = (unsigned char *)mmpool_buf_reserve(zip->out, STEP);
        stream->avail_out = STEP;
        if (stream->next_out == NULL || deflate(stream, flush) == Z_STREAM_ERROR) {
            zip->out->failed = true;
            return;
        }
        size_t made = STEP - stream->avail_out;
        zip->out->length += made;
        zip->member.packed += made;
        zip->written += made;
    } while (stream->avail_out == 0);
}

static void end_member(zip_writer_t *zip)
{
    const member_t *member = &zip->member;
    if (member->name == NULL) {
        return;
    }
    compress_input(zip, Z_FINISH);
    zip->out->failed |= deflateReset(&zip->stream) != Z_OK;
    size_t before = zip->out->length;
    mmpool_buf_puts(zip->out, "PK\7\10");
    put_sizes(zip->out, member);
    zip->written += zip->out->length - before;

    mmpool_buf_puts(&zip->directory, "PK\1\2");
    put_number(&zip->directory, VERSION, 2);
    put_description(&zip->directory, member);
    put_number(&zip->directory, 0, 10); /* no comment, the first disk, no attributes */
    put_number(&zip->directory, member->offset, 4);
    mmpool_buf_puts(&zip->directory, member->name);
    zip->count++;
}

void zip_writer_member(zip_writer_t *zip, const char *name)
{
    if (zip == NULL) {
        return;
    }
    end_member(zip);
    zip->member = (member_t){.name = name, .offset = zip->written};
    size_t before = zip->out->length;
    mmpool_buf_puts(zip->out, "PK\3\4");
    put_description(zip->out, &zip->member);
    mmpool_buf_puts(zip->out, name);
    zip->written += zip->out->length - before;
}

void zip_writer_put(zip_writer_t *zip, const char *bytes, size_t length)
{
    if (zip == NULL || length == 0) {
        return;
    }
    zip->member.size += length;
    zip->out->failed |= zip->member.size > UINT32_MAX;
    if (!zip->out->failed) {
        zip->stream.next_in = (const unsigned char *)bytes;
        zip->stream.avail_in = (unsigned)length;
        zip->member.crc = (uint32_t)crc32(zip->member.crc, zip->stream.next_in, (unsigned)length);
        compress_input(zip, Z_NO_FLUSH);
    }
}

void zip_writer_finish(zip_writer_t *zip)
{
    if (zip == NULL) {
        return;
    }
    end_member(zip);
    mmpool_buf_t *out = zip->out;
    out->failed |= zip->directory.failed;
    mmpool_buf_append(out, zip->directory.data, zip->directory.length);
    mmpool_buf_puts(out, "PK\5\6");
    put_number(out, 0, 4); /* one disk */
    put_number(out, zip->count, 2);
    put_number(out, zip->count, 2);
    put_number(out, zip->directory.length, 4);
    put_number(out, zip->written, 4);
    put_number(out, 0, 2); /* no comment */
}
