/* Standing permission for one student to pass one rule in one section. */
#include "cli/change.h"
#include "cli/commands.h"
#include "registry/model/text.h"

static int run_change(cli_t *cli)
{
    office_order_t order = {.student = cli->operands[0],
                            .section = cli->operands[1],
                            .name = cli->operands[2],
                            .reason = cli_option(cli, "reason")};
    if (rule_named(order.name) == RULE_NONE) {
        return cli_usage(cli, "there is no rule '%s'", order.name);
    }
    if (cli->command == &override_revoke_command) {
        return cli_order(cli, order, "revoked the override");
    }
    if (text_is_empty(order.reason)) {
        return cli_usage(cli, "an override needs a --reason");
    }
    return cli_order(cli, order, "granted the override");
}

static int run_list(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    listing_t listing;
    listing_start(&listing, cli, "student section rule time actor reason",
                  term->settings->timezone);
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        for (const override_t *override = student->overrides; override; override = override->next) {
            listing_text(&listing, student->id);
            listing_text(&listing, override->section->id);
            listing_text(&listing, override->grant.name);
            listing_instant(&listing, override->grant.time);
            listing_text(&listing, override->grant.actor);
            listing_text(&listing, override->grant.text);
        }
    }
    return listing_print(&listing);
}

const cli_command_t override_list_command = {
    .name = "override list",
    .summary = "list the overrides in force",
    .run = run_list,
};

const cli_command_t override_grant_command = {
    .name = "override grant",
    .operands = "STUDENT SECTION RULE",
    .min_operands = 3,
    .max_operands = 3,
    .summary = "let a student pass one rule for one section",
    .details = "The student can then enrol by themselves.\n\n" RULES_HELP,
    .options = (const cli_option_t[]){{"reason", "TEXT", "why; needed", false}, {0}},
    .action = &office_grant_override,
    .run = run_change,
};

const cli_command_t override_revoke_command = {
    .name = "override revoke",
    .operands = "STUDENT SECTION RULE",
    .min_operands = 3,
    .max_operands = 3,
    .summary = "withdraw an override",
    .details = "An enrolment made under it stays.\n\n" RULES_HELP,
    .action = &office_revoke_override,
    .run = run_change,
};
