/* Registrars' named tokens. */
#include "cli/commands.h"
#include "cli/listing.h"
#include "registry/model/access.h"
#include "registry/rules/registrar.h"

typedef struct {
    const char *name;
    char token[ACCESS_TOKEN_SIZE];
} new_token_t;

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

static verdict_t add(draft_t *draft, void *context)
{
    const new_token_t *fresh = context;
    return registrar_add(draft, fresh->name, fresh->token);
}

static int run_add(cli_t *cli)
{
    new_token_t fresh = {.name = cli->operands[0]};
    access_new_token(fresh.token);
    if (cli_commit(cli, add, &fresh) != CLI_OK) {
        return CLI_FAILED;
    }
    return cli_print_credential(fresh.token, "token add NAME");
}

static verdict_t withdraw(draft_t *draft, void *context)
{
    return registrar_revoke(draft, ((const cli_t *)context)->operands[0]);
}

static int run_revoke(cli_t *cli)
{
    return cli_apply(cli, withdraw, "revoked the token");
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
    .run = run_add,
};

const cli_command_t token_revoke_command = {
    .name = "token revoke",
    .operands = "NAME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "void a registrar's token",
    .details = "The last one cannot be revoked: add another first.",
    .run = run_revoke,
};
