/* Matching what someone typed, without regard to case or common accents. Any thread. */
#ifndef REGISTRY_SEARCH_WORDS_H
#define REGISTRY_SEARCH_WORDS_H

#include <mmpool/buf.h>

#include "base/result.h"

#define WORDS_MAX 16
#define WORDS_LONGEST 240

typedef struct {
    const char *words[WORDS_MAX];
    size_t count; /* 0 matches everything */
} words_t;

/* Appends the text in the form that is compared, and a space. */
void words_fold(mmpool_buf_t *out, const char *text);

/* Splits a query, which may be NULL, at white space, into `pool`. Words past WORDS_MAX are
 * ignored. Returns -1 when out of memory. */
MUST_CHECK int words_parse(words_t *words, const char *query, mmpool_t *pool);

/* The next word of a folded text as a ranked search sees it: a run of letters, of digits or of
 * Chinese characters, cut at WORDS_LONGEST bytes. So "cs101" and "cs-101" are the same two words.
 * Returns its length and moves `*folded` to its start, or returns 0 at the end. */
size_t words_next(const char **folded);

/* Whether every word occurs in the folded text. */
bool words_match(const words_t *words, const char *folded);

#endif
