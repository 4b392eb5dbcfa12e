/* Adding, editing and cancelling one section. */
#include "cli/commands.h"
#include "cli/fields.h"
#include "registry/import/edit.h"
#include "registry/rules/registrar.h"

#define FIELDS_HELP                                                                                \
    "The fields, and the ways to write their values, are the importer's: course,\n"                \
    "capacity, title, credits, days, start, end, start_date, end_date, weeks, room,\n"             \
    "instructor, description, component, prerequisites, corequisites, crosslist and\n"             \
    "reserved. An empty value unsets."

static verdict_t put_edited(draft_t *draft, const cli_t *cli, section_spec_t spec)
{
    const char *error = NULL;
    if (edit_section(&spec, cli->operands + 1, cli->operand_count - 1,
                     draft->term->settings->timezone, draft->pool, &error) < 0) {
        return draft_refuse(draft, VERDICT_INVALID, "invalid_request", "%s", error);
    }
    return section_put(draft, &spec);
}

static verdict_t add(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    section_spec_t spec;
    record_blank(&section_type, &spec);
    spec.id = cli->operands[0];
    if (term_section(draft->term, spec.id)) {
        return draft_refuse(draft, VERDICT_REFUSED, "already_exists",
                            "there is already a section '%s'; 'section edit' changes it", spec.id);
    }
    return put_edited(draft, cli, spec);
}

static verdict_t edit(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    section_t *section;
    verdict_t verdict = draft_section(draft, cli->operands[0], &section);
    return verdict == VERDICT_DONE ? put_edited(draft, cli, *section->spec) : verdict;
}

static verdict_t cancel(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    return section_cancel(draft, cli->operands[0], cli_option(cli, "reason"));
}

static int run_add(cli_t *cli)
{
    if (!fields_value(cli->operands + 1, "capacity")) {
        return cli_usage(cli, "a new section needs capacity=N");
    }
    return fields_check(cli, 1) == CLI_OK ? cli_apply(cli, add, "added the section") : CLI_USAGE;
}

static int run_edit(cli_t *cli)
{
    return fields_check(cli, 1) == CLI_OK ? cli_apply(cli, edit, "changed the section") : CLI_USAGE;
}

static int run_cancel(cli_t *cli)
{
    return cli_apply(cli, cancel, "cancelled the section");
}

const cli_command_t section_add_command = {
    .name = "section add",
    .operands = "SECTION course=COURSE capacity=N [FIELD=VALUE]...",
    .min_operands = 3,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "add a section",
    .details = FIELDS_HELP,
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
    .options = (const cli_option_t[]){DRY_RUN_OPTION, {0}},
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
            DRY_RUN_OPTION,
            {0},
        },
    .run = run_cancel,
};
