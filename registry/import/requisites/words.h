/* A catalog's sentence about requisites, as tokens. Pure, and internal to this folder. */
#ifndef REGISTRY_IMPORT_REQUISITES_WORDS_H
#define REGISTRY_IMPORT_REQUISITES_WORDS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/result.h"

#define TOKENS_MAX 256

typedef enum {
    TOKEN_COURSE,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_COMMA,
    TOKEN_SEMICOLON,
    TOKEN_STOP,
    TOKEN_COLON,
    TOKEN_OPEN,
    TOKEN_CLOSE,

    /* Words that are not understood, but of which something is known. */
    TOKEN_WORD,
    TOKEN_NAME,       /* begins with a capital, so it may be part of a course's title */
    TOKEN_SMALL,      /* `of`, `the` */
    TOKEN_CONSENT,    /* `permission` */
    TOKEN_STAFF,      /* `instructor` */
    TOKEN_EQUIVALENT, /* `equivalent` */
    TOKEN_HEDGE,      /* `recommended`, `not`: it may take back anything in its clause */
    TOKEN_COUNT,      /* `two of`: a hedge that may reach into the clauses after it */
    TOKEN_EXCEPTION,  /* `unless`, `waived`: it may take back anything in the text */

    /* Phrases that only mark the courses near them, and that words_read() takes out. */
    TOKEN_FILLER,         /* `completion of` */
    TOKEN_ONE_OF,         /* `one of` */
    TOKEN_CONCURRENT_IN,  /* `credit or concurrent registration in` */
    TOKEN_CONCURRENT_TOO, /* `or concurrent enrollment` */
    TOKEN_MINIMUM_IN,     /* `a grade of C or better in` */
    TOKEN_MINIMUM,        /* `with a grade of C or better` */
} token_kind_t;

typedef struct {
    token_kind_t kind;
    char course[24];
    char minimum[8]; /* a grade, or "" */
    bool concurrent; /* the course may be taken in the same term */
} token_t;

typedef struct {
    token_t items[TOKENS_MAX];
    size_t count;
} tokens_t;

/* Splits the text into tokens of every kind. Returns -1 if there are too many. */
MUST_CHECK int words_split(const char *text, tokens_t *tokens);

/* The same, with the marking phrases applied: `one of A, B` becomes `(A or B)`. Returns -1 if that
 * cannot be done with certainty. */
MUST_CHECK int words_read(const char *text, tokens_t *tokens);

#endif
