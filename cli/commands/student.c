/* Changing one student's record. */
#include "cli/change.h"
#include "cli/commands.h"

#define FIELDS_HELP "Values are written as for an import, and hold= lifts a hold."

#define CODE_REMEDY "student code STUDENT"

static int put(cli_t *cli, const char *success)
{
    cli_change_t change = {.order.student = cli->operands[0],
                           .assignments = cli->operands + 1,
                           .success = success,
                           .remedy = CODE_REMEDY};
    return cli_change(cli, &change);
}

static int run_add(cli_t *cli)
{
    return put(cli, "added the student");
}

static int run_edit(cli_t *cli)
{
    return put(cli, "changed the student");
}

static int run_code(cli_t *cli)
{
    cli_change_t change = {
        .order.student = cli->operands[0], .success = "replaced the code", .remedy = CODE_REMEDY};
    return cli_change(cli, &change);
}

static int run_cancel(cli_t *cli)
{
    office_order_t order = {.student = cli->operands[0], .reason = cli_option(cli, "reason")};
    return cli_order(cli, order, "cancelled the student");
}

static int run_erase(cli_t *cli)
{
    return cli_order(cli, (office_order_t){.student = cli->operands[0]},
                     "erased the student's name, email and free text; backups are untouched");
}

static int run_complete(cli_t *cli)
{
    office_order_t order = {
        .student = cli->operands[0], .name = cli->operands[1], .grade = cli->operands[2]};
    return cli_order(cli, order, "recorded the course");
}

const cli_command_t student_add_command = {
    .name = "student add",
    .operands = "STUDENT [FIELD=VALUE]...",
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "add a student, and print their access code",
    .details = FIELDS_HELP,
    .fields = &student_type,
    .action = &office_add_student,
    .run = run_add,
};

const cli_command_t student_edit_command = {
    .name = "student edit",
    .operands = "STUDENT FIELD=VALUE...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "change a student's groups, limit, times or hold",
    .details = FIELDS_HELP,
    .fields = &student_type,
    .action = &office_edit_student,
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
            {0},
        },
    .action = &office_cancel_student,
    .run = run_cancel,
};

const cli_command_t student_erase_command = {
    .name = "student erase",
    .operands = "STUDENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "remove a student's name, email and free text for good",
    .details = "Rewrites the whole journal and the database's files, while other changes wait.\n"
               "Their id, groups, grades and seats remain, and backups are untouched.",
    .action = &office_erase_student,
    .run = run_erase,
};

const cli_command_t student_code_command = {
    .name = "student code",
    .operands = "STUDENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "issue and print a new access code",
    .details = "The old code stops working, and the student is signed out everywhere.",
    .action = &office_issue_code,
    .run = run_code,
};

const cli_command_t student_complete_command = {
    .name = "student complete",
    .operands = "STUDENT COURSE [GRADE]",
    .min_operands = 2,
    .max_operands = 3,
    .summary = "record a completed course",
    .details = "Replaces an earlier grade. No grade means a pass, and an F counts for nothing.",
    .action = &office_complete_course,
    .run = run_complete,
};
