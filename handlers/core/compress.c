#include "handlers/core/compress.h"

#include <libdeflate.h>
#include <strings.h>

/* Less than this goes in one packet as it is. */
#define WORTH_COMPRESSING 1200

/* The catalog's JSON repeats itself so much that more effort gains little. */
#define FASTEST 1

#define BLANK " \t"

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

unsigned compress_weight(const request_t *request, const char *coding)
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

/* Returns the size of `*packed`, or 0 if the reply is better sent as it is, or must be. */
static size_t pack(call_t *call, void **packed)
{
    worker_t *worker = call->worker;
    const mmpool_buf_t *reply = &call->request->reply;
    if (reply->failed || reply->length < WORTH_COMPRESSING ||
        !compress_weight(call->request, "gzip")) {
        return 0;
    }
    if (!worker->compressor) {
        worker->compressor = libdeflate_alloc_compressor(FASTEST);
    }
    size_t room = reply->length - reply->length / 8;
    *packed = worker->compressor ? mmpool_alloc(call->request->pool, room) : NULL;
    return *packed ? libdeflate_gzip_compress(worker->compressor, reply->data, reply->length,
                                              *packed, room)
                   : 0;
}

void compress_send(call_t *call)
{
    void *packed = NULL;
    size_t length = pack(call, &packed);
    reply_header_lines(call->request, VARY_ENCODING);
    if (length) {
        reply_header_lines(call->request, "Content-Encoding: gzip\r\n");
        reply_send_static(call->request, 200, REPLY_JSON, packed, length);
    } else {
        call_send(call, 200);
    }
}
