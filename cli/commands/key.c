/* What follows a leak: a new key, and new codes for everyone. */
#include "cli/change.h"
#include "cli/commands.h"
#include "cli/commands/import_codes.h"
#include "cli/output.h"

typedef struct {
    cli_t *cli;
    cli_change_t change;
    const char *path;
} reissue_t;

static int run_replace(cli_t *cli)
{
    return cli_order(cli, (office_order_t){0}, "replaced the key, which signs everyone out");
}

static int keep_codes(void *context)
{
    reissue_t *reissue = context;
    const office_order_t *order = &reissue->change.order;
    reissue->path = import_codes_write(reissue->cli, order->codes, order->code_count);
    return reissue->path || order->code_count == 0 ? 0 : -1;
}

static int run_reissue(cli_t *cli)
{
    reissue_t reissue = {.cli = cli, .change.success = "replaced every student's code"};
    reissue.change.order = (office_order_t){.keep_codes = keep_codes, .context = &reissue};
    int status = cli_change(cli, &reissue.change);
    size_t count = reissue.change.order.code_count;
    if (reissue.path && status == CLI_OK) {
        cli_print("wrote %zu code%s to %s", count, plural(count), reissue.path);
    } else if (reissue.path) {
        cli_note("the codes in %s may not have been stored; run the command again", reissue.path);
    }
    return status;
}

const cli_command_t key_replace_command = {
    .name = "key replace",
    .summary = "sign everyone out, with a new key",
    .details = "No earlier backup or copy can then make a sign-in or foresee a draw. A pending\n"
               "lottery keeps its ballots and gets a new seed. Codes and staff tokens stay good.",
    .action = &office_replace_key,
    .run = run_replace,
};

const cli_command_t code_reissue_command = {
    .name = "code reissue",
    .summary = "replace every student's code, and write the new ones to a file",
    .details = "The old codes stop working, and every student is signed out.",
    .options =
        (const cli_option_t[]){
            {"codes", "FILE", "a new file for the codes (default: beside the database)", false},
            {0},
        },
    .action = &office_reissue_codes,
    .run = run_reissue,
};
