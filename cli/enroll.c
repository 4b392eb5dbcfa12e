/* Acting for a student: enrolling, dropping and waiting, under the rules that they face. */
#include <string.h>

#include "cli/commands.h"
#include "registry/import/cells/cells.h"
#include "registry/model/text.h"
#include "registry/rules/student.h"

typedef struct {
    const cli_t *cli;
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
    if (cli->command == &drop_command) {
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

static verdict_t decide_act(draft_t *draft, void *context)
{
    const act_t *act = context;
    const char *student = act->cli->operands[0];
    return act->cli->command == &waitlist_join_command
               ? waitlist_join(draft, student, &act->change, &act->authority)
               : change_make(draft, student, &act->change, &act->authority);
}

static void report_act(const outcome_t *outcome, void *context)
{
    const cli_t *cli = ((const act_t *)context)->cli;
    const student_t *student = term_student(outcome->term, cli->operands[0]);
    const char *prefix = cli_option(cli, "dry-run") ? "dry run: " : "";
    const event_t *event = outcome->events;
    for (size_t i = 0; i < outcome->event_count; i++, event = event->next) {
        if (strcmp(event->actor, ACTOR_WAITLIST) == 0) {
            continue;
        }
        if (event->kind == EVENT_ENROLLED || event->kind == EVENT_DROPPED) {
            cli_note("%s%s %s %s", prefix, student->id,
                     event->kind == EVENT_ENROLLED ? "entered" : "left", event->section);
        } else if (event->kind == EVENT_WAITLISTED) {
            cli_note("%s%s waits for %s", prefix, student->id, event->section);
        } else if (event->kind == EVENT_OVERRIDE_GRANTED) {
            cli_note("%soverrode %s for %s", prefix, event->name, event->section);
        }
    }
    if (!outcome->term->settings->open && outcome->term->waiter_count > 0) {
        cli_note("the term is closed, so waitlists do not move until 'millennium open'");
    }
    if (outcome->event_count == 0) {
        cli_note("nothing to change");
    }
}

static int run_act(cli_t *cli)
{
    act_t act = {.cli = cli};
    if (read_change(cli, &act) != CLI_OK || read_authority(cli, &act.authority) != CLI_OK) {
        return CLI_USAGE;
    }
    cli_change_t change = {.decide = decide_act,
                           .report = report_act,
                           .context = &act,
                           .dry_run = cli_option(cli, "dry-run") != NULL};
    return cli_change(cli, &change);
}

static verdict_t leave(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    return waitlist_leave(draft, cli->operands[0], cli->operands[1]);
}

static int run_leave(cli_t *cli)
{
    return cli_apply(cli, leave, "removed the entry");
}

/* Dropping takes all but the first two. */
static const cli_option_t act_options[] = {
    {"drop", "SECTION", "leave this section in the same change", true},
    {"credits", "N", "the credits for the first section, if it offers a choice", false},
    {"override", "RULE", "pass this rule, and record that", true},
    {"reason", "TEXT", "why; needed with --override", false},
    DRY_RUN_OPTION,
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
    .options = act_options,
    .run = run_act,
};

const cli_command_t drop_command = {
    .name = "drop",
    .operands = "STUDENT SECTION...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "take a student out of sections",
    .details = "Works after the drop deadline too. While the term is open, a freed seat goes to\n"
               "the waitlist at once.",
    .options = act_options + 2,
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
    .run = run_act,
};

const cli_command_t waitlist_leave_command = {
    .name = "waitlist leave",
    .operands = "STUDENT SECTION",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "take a student off a waitlist",
    .run = run_leave,
};
