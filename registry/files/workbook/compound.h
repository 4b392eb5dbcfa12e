/* The compound file ([MS-CFB]) that holds an xls workbook: a small FAT file system. */
#ifndef REGISTRY_FILES_WORKBOOK_COMPOUND_H
#define REGISTRY_FILES_WORKBOOK_COMPOUND_H

#include "base/result.h"
#include "registry/files/source_file.h"

typedef struct {
    const unsigned char *data;
    size_t size;
} byte_span_t;

/* The little-endian number of `size` bytes at `offset`. Bytes beyond the span count as 0. */
uint64_t span_number(byte_span_t span, size_t offset, size_t size);

/* Whether the file begins as a compound file does. */
bool compound_is_in(const char *bytes, size_t size);

/* Copies the top-level stream of this ASCII name into the source's scratch. `stream->data` is NULL
 * if there is none. Returns 0, or -1 with the reason in the source. */
MUST_CHECK int compound_read(source_file_t *source, byte_span_t file, const char *name,
                             byte_span_t *stream);

#endif
