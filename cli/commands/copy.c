/* A backup is a copy whose destination must be a file. */
#include <inttypes.h>

#include "cli/change.h"
#include "cli/commands.h"

static const cli_option_t options[] = {
    {"rehearsal", NULL, "give the copy a key of its own, for sign-ins and lotteries", false},
    {0},
};

static int replace_key_of_copy(const cli_t *cli)
{
    cli_t on_copy = {
        .command = &key_replace_command, .database = cli->operands[0], .pool = cli->pool};
    int status = cli_order(&on_copy, (office_order_t){0}, "the copy has a key of its own");
    store_close(on_copy.store);
    if (status != CLI_OK) {
        cli_note("the copy still has the real key; use 'millennium key replace' on it");
    }
    return status;
}

static int run_copy(cli_t *cli)
{
    const char *destination = cli->operands[0];
    if (!*destination) {
        return cli_usage(cli, "the destination is empty");
    }
    store_t *store = cli_store(cli);
    if (!store) {
        return CLI_FAILED;
    }
    store_error_t error;
    int64_t events = store_copy(store, destination, &error);
    if (events < 0) {
        return cli_fail("%s", error.text);
    }
    cli_note("copied %" PRId64 " events", events);
    return cli_option(cli, "rehearsal") ? replace_key_of_copy(cli) : CLI_OK;
}

static int run_backup(cli_t *cli)
{
    if (store_is_url(cli->operands[0])) {
        return cli_usage(cli, "a backup is a file; 'millennium copy' writes to PostgreSQL");
    }
    return run_copy(cli);
}

const cli_command_t backup_command = {
    .name = "backup",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "copy the term to a new SQLite file",
    .details = "May run beside a server. To restore, serve the file or copy it into place.",
    .options = options,
    .run = run_backup,
};

const cli_command_t copy_command = {
    .name = "copy",
    .operands = "LOCATION",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "copy the term between SQLite and PostgreSQL",
    .details = "Copies from --db to a new file, or to a PostgreSQL database that holds no term.\n"
               "Later changes are not copied, so stop the servers first when moving a term.",
    .options = options,
    .run = run_copy,
};
