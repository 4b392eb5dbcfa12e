/* Matching what someone typed, without regard to case or common accents. Any thread. */
#ifndef HANDLERS_WORDS_H
#define HANDLERS_WORDS_H

#include <mmpool/buf.h>

#define WORDS_MAX 16

/* Which pairs of adjacent bytes a text holds, hashed. A text can hold a word only if its sketch
 * covers the word's, which rules most texts out without reading them. */
typedef struct {
    uint64_t bits[4];
} sketch_t;

typedef struct {
    const char *words[WORDS_MAX];
    size_t count; /* 0 matches everything */
    sketch_t sketch;
} words_t;

/* Appends the text in the form that is compared, and a space. */
void words_fold(mmpool_buf_t *out, const char *text);

/* Splits a query, which may be NULL, at white space, into `pool`. Words past WORDS_MAX are
 * ignored. Returns -1 when out of memory. */
int words_parse(words_t *words, const char *query, mmpool_t *pool);

/* Whether every word occurs in the folded text. */
bool words_match(const words_t *words, const char *folded);

/* Adds a folded text's pairs to the sketch. */
void sketch_add(sketch_t *sketch, const char *folded);

static inline bool sketch_covers(const sketch_t *text, const sketch_t *wanted)
{
    return !((wanted->bits[0] & ~text->bits[0]) | (wanted->bits[1] & ~text->bits[1]) |
             (wanted->bits[2] & ~text->bits[2]) | (wanted->bits[3] & ~text->bits[3]));
}

#endif
