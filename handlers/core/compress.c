#include "handlers/core/compress.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <strings.h>
#include <zstd.h>

#include "handlers/core/call.h"

/* With less than this, a reply and its head fit the least packet that IPv6 allows. */
#define WORTH_COMPRESSING 1000

/* The catalog's JSON repeats itself so much that more effort gains little. At this level zstd
 * leaves the few literals as they are, and its window is well within the 8 MB that RFC 9659 allows.
 */
#define GZIP_LEVEL 1
#define ZSTD_LEVEL (-1)

#define BLANK " \t"

/* Room for a page of courses with many sections each, and its compressed form. */
#define KEPT_BYTES 65536

typedef struct kept_reply {
    size_t plain_length, packed_length;
    char bytes[KEPT_BYTES]; /* the one and then the other */
} kept_reply_t;

/* Reads ";q=0.5", or nothing, which is 1. */
static unsigned read_weight(const char *text)
{
    text += strspn(text, BLANK ";");
    if (strncasecmp(text, "q=0", 3) != 0) {
        return 1000;
    }
    unsigned weight = 0;
    text += 3 + (text[3] == '.');
    for (unsigned unit = 100; unit && *text >= '0' && *text <= '9'; unit /= 10) {
        weight += unit * (unsigned)(*text++ - '0');
    }
    return weight;
}

/* How much the client wants a coding such as "gzip", in thousandths; 0 if it does not take it. */
static unsigned compress_weight(const request_t *request, const char *coding)
{
    unsigned of_any = 0;
    const request_field_t *field = NULL;
    while ((field = request_header_next(request, "Accept-Encoding", field))) {
        for (const char *at = field->value; *at; at += strcspn(at, ",")) {
            at += strspn(at, BLANK ",");
            size_t length = strcspn(at, BLANK ",;");
            if (length == strlen(coding) && strncasecmp(at, coding, length) == 0) {
                return read_weight(at + length);
            }
            of_any = length == 1 && *at == '*' ? read_weight(at + 1) : of_any;
        }
    }
    return of_any;
}

coding_t compress_choose(const request_t *request, const char *better)
{
    unsigned gzip = compress_weight(request, "gzip");
    unsigned other = compress_weight(request, better);
    return other && other >= gzip ? CODING_BETTER : gzip ? CODING_GZIP : CODING_NONE;
}

/* Returns the size of `packed`, or 0 if there is too little room or memory. */
static size_t pack(compressor_t *compressor, coding_t coding, const mmpool_buf_t *plain,
                   char *packed, size_t room)
{
    if (coding == CODING_GZIP) {
        if (!compressor->gzip && !(compressor->gzip = libdeflate_alloc_compressor(GZIP_LEVEL))) {
            return 0;
        }
        return libdeflate_gzip_compress(compressor->gzip, plain->data, plain->length, packed, room);
    }
    if (!compressor->zstd && !(compressor->zstd = ZSTD_createCCtx())) {
        return 0;
    }
    size_t length =
        ZSTD_compressCCtx(compressor->zstd, packed, room, plain->data, plain->length, ZSTD_LEVEL);
    return ZSTD_isError(length) ? 0 : length;
}

/* As pack(). */
static size_t recall_or_pack(compressor_t *compressor, coding_t coding, const mmpool_buf_t *plain,
                             char *packed, size_t room)
{
    if (!compressor->popular) {
        compressor->popular = calloc(CODING_NONE, sizeof *compressor->popular);
    }
    kept_reply_t *kept = compressor->popular ? &compressor->popular[coding] : NULL;
    if (kept && kept->plain_length == plain->length &&
        memcmp(kept->bytes, plain->data, plain->length) == 0) {
        memcpy(packed, kept->bytes + plain->length, kept->packed_length);
        return kept->packed_length;
    }
    size_t length = pack(compressor, coding, plain, packed, room);
    if (kept && length && plain->length + length <= KEPT_BYTES) {
        kept->plain_length = plain->length;
        kept->packed_length = length;
        memcpy(mempcpy(kept->bytes, plain->data, plain->length), packed, length);
    }
    return length;
}

static void send_reply(call_t *call, bool is_popular)
{
    request_t *request = call->request;
    const mmpool_buf_t *plain = &request->reply;
    /* zstd takes half of gzip's time. */
    coding_t coding = plain->failed || plain->length < WORTH_COMPRESSING
                          ? CODING_NONE
                          : compress_choose(request, "zstd");
    size_t room = plain->length - plain->length / 8;
    char *packed = coding == CODING_NONE ? NULL : mmpool_alloc(request->pool, room);
    size_t length = packed ? (is_popular ? recall_or_pack : pack)(&call->worker->compressor, coding,
                                                                  plain, packed, room)
                           : 0;
    reply_header_lines(request, VARY_ENCODING);
    if (length) {
        reply_header_lines(request, coding == CODING_BETTER ? "Content-Encoding: zstd\r\n"
                                                            : "Content-Encoding: gzip\r\n");
        reply_send_static(request, 200, REPLY_JSON, packed, length);
    } else {
        call_send(call, 200);
    }
}

void compress_send(call_t *call)
{
    send_reply(call, false);
}

void compress_send_popular(call_t *call)
{
    send_reply(call, true);
}

void compressor_clear(compressor_t *compressor)
{
    libdeflate_free_compressor(compressor->gzip);
    ZSTD_freeCCtx(compressor->zstd);
    free(compressor->popular);
    *compressor = (compressor_t){0};
}
