/*
 * Every word of the catalog, and where it is used: the index of a ranked search. One thread.
 *
 * Words are sorted, so those that begin with what was typed are one range, and their uses another.
 * A search reads those ranges straight through, which is quicker than looking rows up, and adds up
 * each row's score as it goes.
 *
 * The tails of the words are sorted too. They find a word by any part of it, which is what Chinese
 * needs, having no spaces.
 */
#ifndef REGISTRY_SEARCH_LEXICON_H
#define REGISTRY_SEARCH_LEXICON_H

#include "registry/model/term.h"
#include "registry/search/words.h"

/* In bytes: three letters or one Chinese character. Less is inside too many words to mean much. */
#define LEXICON_SHORTEST_TAIL 3

#define LEXICON_BLOCK 64 /* rows to a word of `answered` */

typedef enum {
    PART_COURSE,
    PART_ID,
    PART_TITLE,
    PART_INSTRUCTOR,
    PART_COUNT,
} section_part_t;

/* How a word answers to what was typed, from worst to best. */
typedef enum {
    LIKE_TYPO_PREFIX,
    LIKE_TYPO,
    LIKE_INSIDE,
    LIKE_PREFIX,
    LIKE_WHOLE,
    LIKE_NOTHING,
} likeness_t;

typedef struct {
    size_t from, to;
} range_t;

typedef struct {
    const char *text;
    uint32_t word;
    char head[4]; /* how the text begins, so that most comparisons need not fetch it */
} entry_t;

typedef struct {
    entry_t *items; /* in the order of strcmp */
    size_t count;
} entries_t;

/* Where in a row a word stands: its place among a section_part_t's words, from 0, and whether it is
 * their last. No query reaches the place WORDS_MAX, so that stands for all later ones too. */
#define LEXICON_SPOT(place, last, part) (((place)*2 + (last)) * PART_COUNT + (part))
#define LEXICON_SPOTS LEXICON_SPOT(WORDS_MAX + 1, 0, 0)

#define LEXICON_ROW_BITS 24
#define LEXICON_MOST_ROWS ((1U << LEXICON_ROW_BITS) - 1)

/* One word in one row of term->catalog. */
typedef struct {
    uint32_t spot : 32 - LEXICON_ROW_BITS;
    uint32_t row : LEXICON_ROW_BITS;
} use_t;

_Static_assert(LEXICON_SPOTS <= 1 << (32 - LEXICON_ROW_BITS), "a use must hold any spot");

/* Word n has items[first[n]] and the rest before items[first[n + 1]], in the order of rows. */
typedef struct {
    uint32_t *first;
    use_t *items;
} uses_t;

/* How a row answers to one word of a query. Small, so that all rows' stay in a cache. */
typedef struct {
    uint8_t points; /* of its best use */
    uint8_t fit;    /* see rank.c */
} answer_t;

typedef struct {
    uint32_t row;
    uint16_t score; /* never 0 */
    uint8_t fit;    /* rank.c's own, while it adds up the score */
} hit_t;

typedef struct {
    entries_t words, tails;
    uses_t of_word;
    size_t rows;
    uint16_t for_fit[UINT8_MAX + 1]; /* what each fit adds to a score */

    /* A search's notes, all zero between searches. */
    answer_t *answers;              /* by row, to the word being read */
    uint64_t *answered;             /* a bit for each row with an answer */
    uint16_t (*loose)[LIKE_PREFIX]; /* by word and likeness: a bit for each word of the query */
    uint32_t *loose_words;          /* those with any such bit */
    size_t loose_count;
} lexicon_t;

/* The lexicon of a linked term of at most LEXICON_MOST_ROWS sections, in `pool`, or NULL. It holds
 * no pointer into the term. */
lexicon_t *lexicon_build(const term_t *term, mmpool_t *pool);

/* Fills in `for_fit`, for lexicon_build. */
void lexicon_weigh_fits(lexicon_t *lexicon);

/* Finds the `wanted` rows that answer to every word; or, if no row at all does, those that do when
 * a typo is forgiven. Returns how many, and leaves them in order in `hits`, which has room for all
 * rows. There is at least one word, and they are as words_next gives them. */
size_t lexicon_search(lexicon_t *lexicon, const words_t *words, range_t wanted, hit_t *hits);

#endif
