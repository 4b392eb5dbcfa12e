/* Matching what someone typed, without regard to case or common accents. Any thread. */
#ifndef REGISTRY_SEARCH_WORDS_H
#define REGISTRY_SEARCH_WORDS_H

#include <mmpool/buf.h>

#include "base/result.h"

#define WORDS_MAX 16

typedef struct {
    const char *words[WORDS_MAX];
    size_t count; /* 0 matches everything */
} words_t;

/* Appends the text in the form that is compared, and a space. */
void words_fold(mmpool_buf_t *out, const char *text);

/* Splits a query, which may be NULL, at white space, into `pool`. Words past WORDS_MAX are
 * ignored. Returns -1 when out of memory. */
MUST_CHECK int words_parse(words_t *words, const char *query, mmpool_t *pool);

/* Whether every word occurs in the folded text. */
bool words_match(const words_t *words, const char *folded);

#endif
