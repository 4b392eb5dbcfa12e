/* Adding, editing and cancelling one section. */
#include "cli/change.h"
#include "cli/commands.h"
#include "cli/fields.h"

#define FIELDS_HELP "Values are written as for an import."

static int put(cli_t *cli, const char *success)
{
    cli_change_t change = {
        .order.section = cli->operands[0], .assignments = cli->operands + 1, .success = success};
    return cli_change(cli, &change);
}

static int run_add(cli_t *cli)
{
    if (!fields_value(cli->operands + 1, "capacity")) {
        return cli_usage(cli, "a new section needs capacity=N");
    }
    return put(cli, "added the section");
}

static int run_edit(cli_t *cli)
{
    return put(cli, "changed the section");
}

static int run_cancel(cli_t *cli)
{
    office_order_t order = {.section = cli->operands[0], .reason = cli_option(cli, "reason")};
    return cli_order(cli, order, "cancelled the section");
}

const cli_command_t section_add_command = {
    .name = "section add",
    .operands = "SECTION course=COURSE capacity=N [FIELD=VALUE]...",
    .min_operands = 3,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "add a section",
    .details = FIELDS_HELP,
    .fields = &section_type,
    .action = &office_add_section,
    .run = run_add,
};

const cli_command_t section_edit_command = {
    .name = "section edit",
    .operands = "SECTION FIELD=VALUE...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "change a section",
    .details = "Nobody is evicted; whoever is left over capacity or in a conflict is "
               "named.\n\n" FIELDS_HELP,
    .fields = &section_type,
    .action = &office_edit_section,
    .run = run_edit,
};

const cli_command_t section_cancel_command = {
    .name = "section cancel",
    .operands = "SECTION",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "cancel a section, and drop everyone from it",
    .options =
        (const cli_option_t[]){
            {"reason", "TEXT", "shown to its students", false},
            {0},
        },
    .action = &office_cancel_section,
    .run = run_cancel,
};
