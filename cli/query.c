#include "cli/query.h"

void query_read(query_t *query, const cli_t *cli)
{
    mmpool_buf_t typed;
    mmpool_buf_init(&typed, cli->pool);
    for (size_t i = 0; i < cli->operand_count; i++) {
        mmpool_buf_printf(&typed, "%s ", cli->operands[i]);
    }
    const char *text = mmpool_buf_string(&typed);
    mmpool_buf_init(&query->text, cli->pool);
    query->text.failed = !text || words_parse(&query->words, text, cli->pool) < 0;
}

bool query_matches(query_t *query, const char *const *texts)
{
    query->text.length = 0;
    for (; *texts; texts++) {
        words_fold(&query->text, *texts);
    }
    const char *folded = mmpool_buf_string(&query->text);
    return folded && words_match(&query->words, folded);
}
