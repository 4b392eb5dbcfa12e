/* Changing one student's record. */
#include "cli/commands.h"
#include "cli/fields.h"
#include "registry/import/edit.h"
#include "registry/model/access.h"
#include "registry/rules/registrar.h"

#define FIELDS_HELP                                                                                \
    "The fields, and the ways to write their values, are the importer's: name, email,\n"           \
    "groups, max_credits, opens_at, closes_at and hold. An empty value unsets, so\n"               \
    "hold= lifts a hold."

typedef struct {
    const cli_t *cli;
    char code[ACCESS_CODE_SIZE];
} issue_t;

static verdict_t put_edited(draft_t *draft, const cli_t *cli, student_spec_t spec)
{
    const char *error = NULL;
    if (edit_student(&spec, cli->operands + 1, cli->operand_count - 1,
                     draft->term->settings->timezone, draft->pool, &error) < 0) {
        return draft_refuse(draft, VERDICT_INVALID, "invalid_request", "%s", error);
    }
    return student_put(draft, &spec);
}

static verdict_t set_code(draft_t *draft, void *context)
{
    const issue_t *issue = context;
    return student_set_code(draft, issue->cli->operands[0], issue->code);
}

static verdict_t add(draft_t *draft, void *context)
{
    const cli_t *cli = ((const issue_t *)context)->cli;
    student_spec_t spec;
    record_blank(&student_type, &spec);
    spec.id = cli->operands[0];
    if (term_student(draft->term, spec.id)) {
        return draft_refuse(draft, VERDICT_REFUSED, "already_exists",
                            "there is already a student '%s'; 'student edit' changes them",
                            spec.id);
    }
    verdict_t verdict = put_edited(draft, cli, spec);
    return verdict == VERDICT_DONE ? set_code(draft, context) : verdict;
}

static verdict_t edit(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    student_t *student;
    verdict_t verdict = draft_student(draft, cli->operands[0], &student);
    return verdict == VERDICT_DONE ? put_edited(draft, cli, *student->spec) : verdict;
}

static verdict_t cancel(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    return student_cancel(draft, cli->operands[0], cli_option(cli, "reason"));
}

static verdict_t complete(draft_t *draft, void *context)
{
    const char *const *operands = ((const cli_t *)context)->operands;
    return student_complete(draft, operands[0], operands[1], operands[2] ? operands[2] : "");
}

static int issue_code(cli_t *cli, cli_decide_t decide)
{
    issue_t issue = {.cli = cli};
    access_new_code(issue.code);
    if (cli_commit(cli, decide, &issue) != CLI_OK) {
        return CLI_FAILED;
    }
    return cli_print_credential(issue.code, "student code STUDENT");
}

static int run_add(cli_t *cli)
{
    return fields_check(cli, 1) == CLI_OK ? issue_code(cli, add) : CLI_USAGE;
}

static int run_code(cli_t *cli)
{
    return issue_code(cli, set_code);
}

static int run_edit(cli_t *cli)
{
    return fields_check(cli, 1) == CLI_OK ? cli_apply(cli, edit, "changed the student") : CLI_USAGE;
}

static int run_cancel(cli_t *cli)
{
    return cli_apply(cli, cancel, "cancelled the student");
}

static int run_complete(cli_t *cli)
{
    return cli_apply(cli, complete, "recorded the course");
}

const cli_command_t student_add_command = {
    .name = "student add",
    .operands = "STUDENT [FIELD=VALUE]...",
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "add a student, and print their access code",
    .details = FIELDS_HELP,
    .run = run_add,
};

const cli_command_t student_edit_command = {
    .name = "student edit",
    .operands = "STUDENT FIELD=VALUE...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "change a student's groups, limit, times or hold",
    .details = FIELDS_HELP,
    .options = (const cli_option_t[]){DRY_RUN_OPTION, {0}},
    .run = run_edit,
};

const cli_command_t student_cancel_command = {
    .name = "student cancel",
    .operands = "STUDENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "free a student's seats, and end their access",
    .options =
        (const cli_option_t[]){
            {"reason", "TEXT", "kept in the journal", false},
            DRY_RUN_OPTION,
            {0},
        },
    .run = run_cancel,
};

const cli_command_t student_code_command = {
    .name = "student code",
    .operands = "STUDENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "issue and print a new access code",
    .details = "The old code stops working, and the student is signed out everywhere.",
    .run = run_code,
};

const cli_command_t student_complete_command = {
    .name = "student complete",
    .operands = "STUDENT COURSE [GRADE]",
    .min_operands = 2,
    .max_operands = 3,
    .summary = "record a completed course",
    .details = "Replaces an earlier grade. No grade means a pass, and an F counts for nothing.",
    .run = run_complete,
};
