/* Operands as words to search for, compared as the API compares them. */
#ifndef CLI_QUERY_H
#define CLI_QUERY_H

#include "cli/cli.h"
#include "registry/search/words.h"

typedef struct {
    words_t words;
    mmpool_buf_t text; /* its `failed` says that memory ran out, and that results are missing */
} query_t;

/* Reads the words from every operand. The query lasts as long as the cli's pool. */
void query_read(query_t *query, const cli_t *cli);

/* Whether each word occurs in one of the texts, which end with NULL. */
bool query_matches(query_t *query, const char *const *texts);

#endif
