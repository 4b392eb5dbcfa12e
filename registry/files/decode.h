/* From a text file's bytes to UTF-8. */
#ifndef REGISTRY_FILES_DECODE_H
#define REGISTRY_FILES_DECODE_H

#include "registry/files/source_file.h"

/* What was found out about a file's encoding. */
typedef struct {
    const char *name; /* what it was read as; static, or the caller's own */
    bool guessed;     /* it is not Unicode, and nothing but the look of the text says which it is */
    size_t doubt_line; /* if not 0, no guess was good enough; this is the first line not in UTF-8 */
    bool maybe_chinese; /* in such a doubt: the file is valid GB18030 */
} encoding_t;

/*
 * Decodes a text file to UTF-8 with "\n" line ends and no NUL, to be freed by the caller. A NULL
 * `given` encoding is worked out from the bytes. Returns NULL with the reason in `source`, or with
 * a doubt in `found`.
 */
char *decode_text(source_file_t *source, const char *bytes, size_t size, const char *given,
                  encoding_t *found);

#endif
