/* Content codings. On the worker's thread. */
#ifndef HANDLERS_CORE_COMPRESS_H
#define HANDLERS_CORE_COMPRESS_H

#include "server/request.h"

#define VARY_ENCODING "Vary: Accept-Encoding\r\n"

struct call;

/* A worker's compressors, each made at its first use. All zero is ready. */
typedef struct {
    struct libdeflate_compressor *gzip;
    struct ZSTD_CCtx_s *zstd;
    struct kept_reply *popular; /* one for each coding */
} compressor_t;

/* Frees the compressors' memory and leaves them ready. */
void compressor_clear(compressor_t *compressor);

typedef enum {
    CODING_BETTER,
    CODING_GZIP,
    CODING_NONE
} coding_t;

/* Whichever the client wants more of gzip and a `better` coding such as "br", which wins a tie. */
coding_t compress_choose(const request_t *request, const char *better);

/* Answers 200 with `request->reply` as JSON, in zstd or gzip if it is long and the client takes
 * one.
 *
 * Never use it for a reply that can hold a token or a code. The size of a compressed reply tells
 * an eavesdropper how much of a guess, echoed in it, is right. */
void compress_send(struct call *call);

/* The same, for the one reply that most clients ask for. While it stays the same to the byte, it is
 * compressed only once. */
void compress_send_popular(struct call *call);

#endif
