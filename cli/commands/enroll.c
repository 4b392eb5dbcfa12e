/* Acting for a student: enrolling, dropping, withdrawing and waiting, under their rules. */
#include "cli/change.h"
#include "cli/commands.h"
#include "registry/import/cells/cells.h"
#include "registry/model/text.h"

typedef struct {
    pick_t named[CHANGE_MAX_SECTIONS], dropped[CHANGE_MAX_SECTIONS];
    change_t change;
    authority_t authority;
} act_t;

static int read_authority(const cli_t *cli, authority_t *authority)
{
    const char *name;
    for (size_t i = 0; (name = cli_option_at(cli, "override", i)); i++) {
        if (rule_named(name) == RULE_NONE) {
            return cli_usage(cli, "there is no rule '%s'", name);
        }
        authority->overrides |= rule_named(name);
    }
    authority->reason = cli_option(cli, "reason");
    if (authority->overrides && text_is_empty(authority->reason)) {
        return cli_usage(cli, "--override needs a --reason");
    }
    return CLI_OK;
}

static int read_change(const cli_t *cli, act_t *act)
{
    size_t named = cli->operand_count - 1;
    if (named > CHANGE_MAX_SECTIONS || cli_option_at(cli, "drop", CHANGE_MAX_SECTIONS)) {
        return cli_usage(cli, "a change holds at most %d sections", CHANGE_MAX_SECTIONS);
    }
    for (size_t i = 0; i < named; i++) {
        act->named[i] = (pick_t){cli->operands[i + 1], UNSET};
    }
    if (cli->command == &drop_command || cli->command == &withdraw_command) {
        act->change = (change_t){.drop = act->named, .drop_count = named};
        return CLI_OK;
    }
    size_t dropped = 0;
    for (const char *id; (id = cli_option_at(cli, "drop", dropped)); dropped++) {
        act->dropped[dropped] = (pick_t){id, UNSET};
    }
    act->change = (change_t){act->named, named, act->dropped, dropped};

    const char *credits = cli_option(cli, "credits");
    if (!credits) {
        return CLI_OK;
    }
    cell_credits_t amount;
    if (cell_credits(credits, &amount) < 0 || amount.most > amount.least ||
        amount.least > CREDITS_MAX) {
        return cli_usage(cli, "--credits must be a number, not '%s'", credits);
    }
    act->named[0].credits = (int32_t)amount.least;
    return CLI_OK;
}

static int run_act(cli_t *cli)
{
    act_t act = {0};
    if (read_change(cli, &act) != CLI_OK || read_authority(cli, &act.authority) != CLI_OK) {
        return CLI_USAGE;
    }
    office_order_t order = {.student = cli->operands[0],
                            .change = &act.change,
                            .authority = &act.authority,
                            .any_lab = cli_option(cli, "any-lab") != NULL};
    return cli_order(cli, order, NULL);
}

static int run_leave(cli_t *cli)
{
    office_order_t order = {.student = cli->operands[0], .section = cli->operands[1]};
    return cli_order(cli, order, "removed the entry");
}

/* Enrolling takes all but the first, and dropping all but the first three. */
static const cli_option_t act_options[] = {
    {"any-lab", NULL, "with any lab, or other missing component, that fits", false},
    {"drop", "SECTION", "leave this section in the same change", true},
    {"credits", "N", "the credits for the first section, if it offers a choice", false},
    {"override", "RULE", "pass this rule this once, and record that", true},
    {"reason", "TEXT", "why; needed with --override", false},
    {0},
};

const cli_command_t enroll_command = {
    .name = "enroll",
    .operands = "STUDENT SECTION...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "enrol a student",
    .details =
        "All or nothing. The term need not be open, but every other rule applies.\n\n" RULES_HELP,
    .options = act_options + 1,
    .action = &office_change_seats,
    .run = run_act,
};

const cli_command_t drop_command = {
    .name = "drop",
    .operands = "STUDENT SECTION...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "take a student out of sections",
    .details =
        "Works after the term's drop deadline too. After the section's own, use withdraw or\n"
        "--override deadline. While the term is open, a freed seat goes to the waitlist at once.",
    .options = act_options + 3,
    .action = &office_change_seats,
    .run = run_act,
};

const cli_command_t withdraw_command = {
    .name = "withdraw",
    .operands = "STUDENT SECTION...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "take a student out of sections, and leave a W",
    .details =
        "Frees the seats. The W stays on the class list until the student is enrolled again.",
    .options = act_options + 3,
    .action = &office_withdraw,
    .run = run_act,
};

const cli_command_t waitlist_join_command = {
    .name = "waitlist join",
    .operands = "STUDENT SECTION...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "enrol a student now, or as soon as there is a seat",
    .details = RULES_HELP,
    .options = act_options,
    .action = &office_join_waitlist,
    .run = run_act,
};

const cli_command_t waitlist_leave_command = {
    .name = "waitlist leave",
    .operands = "STUDENT SECTION",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "take a student off a waitlist",
    .action = &office_leave_waitlist,
    .run = run_leave,
};
