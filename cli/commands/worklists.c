/* What staff work through: requests for consent, lapsed prerequisites, short blocks and holds. */
#include "cli/change.h"
#include "cli/commands.h"
#include "registry/model/text.h"
#include "registry/office/reports.h"
#include "registry/rules/judge.h"
#include "registry/rules/recheck.h"

typedef struct {
    const term_t *term;
    listing_t listing;
} worklist_t;

static const term_t *start(cli_t *cli, listing_t *listing, const char *headings)
{
    const term_t *term = cli_term(cli);
    if (term) {
        listing_start(listing, cli, headings, term->settings->timezone);
    }
    return term;
}

static void list_unqualified(void *context, const enrollment_t *enrollment)
{
    worklist_t *list = context;
    const char *reason = recheck_reason(list->term, enrollment, list->listing.cells.pool);
    list->listing.cells.failed |= !reason;
    listing_text(&list->listing, enrollment->student->id);
    listing_text(&list->listing, enrollment->section->id);
    listing_text(&list->listing, reason);
}

static int run_recheck(cli_t *cli)
{
    worklist_t list;
    list.term = start(cli, &list.listing, "student section reason");
    if (!list.term) {
        return CLI_FAILED;
    }
    office_list_unqualified(list.term, list_unqualified, &list);
    int status = listing_print(&list.listing);
    if (status != CLI_OK || !cli_option(cli, "drop-all")) {
        return status;
    }
    return cli_flush() == CLI_OK ? cli_order(cli, (office_order_t){0}, "dropped those enrolments")
                                 : CLI_FAILED;
}

static void list_request(void *listing, const student_t *student, const mark_t *mark)
{
    listing_text(listing, student->id);
    listing_text(listing, mark->section->id);
    listing_text(listing, student->spec->name);
    listing_instant(listing, mark->event.time);
    listing_text(listing, mark->event.text);
}

static int run_requests(cli_t *cli)
{
    listing_t listing;
    const term_t *term = start(cli, &listing, "student section name since note");
    if (!term) {
        return CLI_FAILED;
    }
    office_list_requests(term, list_request, &listing);
    return listing_print(&listing);
}

static int run_answer(cli_t *cli)
{
    office_order_t order = {.student = cli->operands[0],
                            .section = cli->operands[1],
                            .reason = cli_option(cli, "reason")};
    return cli_order(cli, order,
                     cli->command == &consent_grant_command ? "granted the request"
                                                            : "declined the request");
}

static void list_short(void *listing, const student_t *student, const block_t *block)
{
    listing_text(listing, student->id);
    listing_text(listing, block->spec.name);
    listing_cell(listing, "%d", student_block_count(student, block));
    listing_cell(listing, "%d", block->spec.least);
    listing_text(listing, student->spec->name);
}

static int run_short(cli_t *cli)
{
    listing_t listing;
    const term_t *term = start(cli, &listing, "student block chosen least name");
    if (!term) {
        return CLI_FAILED;
    }
    office_list_short(term, list_short, &listing);
    return listing_print(&listing);
}

static int run_hold(cli_t *cli)
{
    office_order_t order = {
        .student = cli->operands[0], .name = cli->operands[1], .reason = cli_option(cli, "reason")};
    if (cli->command == &hold_lift_command) {
        return cli_order(cli, order, "lifted the hold");
    }
    return text_is_empty(order.reason) ? cli_usage(cli, "a hold needs a --reason")
                                       : cli_order(cli, order, "placed the hold");
}

const cli_command_t recheck_command = {
    .name = "recheck",
    .summary = "list the enrolments whose prerequisites no longer hold",
    .details = "As when a course in progress was failed. An override of prerequisite exempts one.",
    .options =
        (const cli_option_t[]){
            {"drop-all", NULL, "drop them, with a notice, and fill the seats", false}, {0}},
    .action = &office_drop_unqualified,
    .run = run_recheck,
};

const cli_command_t consent_list_command = {
    .name = "consent list",
    .summary = "list the open requests for consent",
    .run = run_requests,
};

const cli_command_t consent_grant_command = {
    .name = "consent grant",
    .operands = "STUDENT SECTION",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "grant a request for consent",
    .details =
        "The student is told, and can then enrol. For one who has not asked, use override grant.",
    .options = (const cli_option_t[]){{"reason", "TEXT", "kept with the override", false}, {0}},
    .action = &office_grant_consent,
    .run = run_answer,
};

const cli_command_t consent_decline_command = {
    .name = "consent decline",
    .operands = "STUDENT SECTION",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "decline a request for consent",
    .options = (const cli_option_t[]){{"reason", "TEXT", "shown to the student", false}, {0}},
    .action = &office_decline_consent,
    .run = run_answer,
};

const cli_command_t block_short_command = {
    .name = "block short",
    .summary = "list who has too few courses in a block",
    .run = run_short,
};

const cli_command_t hold_place_command = {
    .name = "hold place",
    .operands = "STUDENT NAME",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "place an office's hold on a student",
    .details = "NAME is the office, such as bursar. Other holds stay as they are.",
    .options =
        (const cli_option_t[]){{"reason", "TEXT", "shown to the student; needed", false}, {0}},
    .action = &office_place_hold,
    .run = run_hold,
};

const cli_command_t hold_lift_command = {
    .name = "hold lift",
    .operands = "STUDENT NAME",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "lift one office's hold",
    .action = &office_lift_hold,
    .run = run_hold,
};
