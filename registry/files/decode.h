/* From a text file's bytes to UTF-8. */
#ifndef REGISTRY_FILES_DECODE_H
#define REGISTRY_FILES_DECODE_H

#include "registry/files/charset.h"
#include "registry/files/source_file.h"

/* What was found out about a file's encoding. */
typedef struct {
    const char *name; /* what it was read as; static, or the caller's own */
    bool guessed;     /* it is not Unicode, and nothing but the look of the text says which it is */
    size_t doubt_line; /* if not 0, no guess was good enough; this is the first line not in UTF-8 */
    charset_candidate_t candidates[CHARSET_MAX_CANDIDATES]; /* in such a doubt, likeliest first */
    size_t candidate_count;
} encoding_t;

/*
 * Decodes a text file to UTF-8 with "\n" line ends and no NUL, to be freed by the caller. A NULL
 * `given` encoding is worked out from the bytes, which outweigh what the file has `declared` of
 * itself (or NULL). Returns NULL with the reason in `source`, or with a doubt in `found`.
 */
char *decode_text(source_file_t *source, const char *bytes, size_t size, const char *given,
                  const char *declared, encoding_t *found);

#endif
