/* Converting from an encoding, and which encodings a text that is not Unicode may be in. */
#ifndef REGISTRY_FILES_CHARSET_H
#define REGISTRY_FILES_CHARSET_H

#include "registry/files/scratch.h"

#define CHARSET_MAX_CANDIDATES 4

/* An encoding in which the whole file is valid. */
typedef struct {
    const char *name;
    const char *sample; /* a cell that depends on it */
} charset_candidate_t;

/* Returns UTF-8 for the caller to free, with its length and room for a NUL after it; or NULL with
 * errno set. For EILSEQ, `*length` is the line at fault. */
char *charset_convert(const char *bytes, size_t size, const char *encoding, size_t *length);

/* What uchardet takes the text to be, in the scratch; "" if it cannot tell. */
const char *charset_detect(scratch_t *scratch, const char *bytes, size_t size);

/* Lists the encodings that read the text in different ways: the `detected` one and its Windows
 * form, GB18030 if `maybe_chinese`, and Windows-1252. Returns how many, with text in the scratch.
 */
size_t charset_candidates(scratch_t *scratch, const char *bytes, size_t size, const char *detected,
                          bool maybe_chinese, charset_candidate_t found[CHARSET_MAX_CANDIDATES]);

/* A copy of the cell that has the most beyond ASCII, near the start of UTF-8 text. */
const char *charset_sample(scratch_t *scratch, const char *text);

#endif
