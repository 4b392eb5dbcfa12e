/* Registrars' named tokens. */
#include "cli/change.h"
#include "cli/commands.h"

static int run_list(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    listing_t listing;
    listing_start(&listing, cli, "name time actor", term->settings->timezone);
    for (const registrar_t *registrar = term->registrars; registrar; registrar = registrar->next) {
        listing_text(&listing, registrar->grant.name);
        listing_instant(&listing, registrar->grant.time);
        listing_text(&listing, registrar->grant.actor);
    }
    return listing_print(&listing);
}

static int run_add(cli_t *cli)
{
    cli_change_t change = {
        .order.name = cli->operands[0], .success = "added the token", .remedy = "token add NAME"};
    return cli_change(cli, &change);
}

static int run_revoke(cli_t *cli)
{
    return cli_order(cli, (office_order_t){.name = cli->operands[0]}, "revoked the token");
}

const cli_command_t token_list_command = {
    .name = "token list",
    .summary = "list the names of registrars' tokens",
    .run = run_list,
};

const cli_command_t token_add_command = {
    .name = "token add",
    .operands = "NAME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "make and print a token for another registrar",
    .details = "The journal records what is done with it as registrar:NAME.",
    .action = &office_add_token,
    .run = run_add,
};

const cli_command_t token_revoke_command = {
    .name = "token revoke",
    .operands = "NAME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "void a registrar's token",
    .details = "The last one cannot be revoked: add another first.",
    .action = &office_revoke_token,
    .run = run_revoke,
};
