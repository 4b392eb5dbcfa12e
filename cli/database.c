/* The subcommands' way to read the term. */
#include "cli/cli.h"

store_t *cli_store(cli_t *cli)
{
    store_error_t error;
    if (!cli->store && !(cli->store = store_open(cli->database, &error))) {
        cli_note("%s", error.text);
    }
    return cli->store;
}

const term_t *cli_term(cli_t *cli)
{
    store_error_t error;
    if (!cli->term && cli_store(cli) && !(cli->term = store_load(cli->store, &error))) {
        cli_note("%s", error.text);
    }
    return cli->term;
}
