/* Reports on the lottery: demand, results and a student's receipt. */
#include <inttypes.h>
#include <sodium.h>

#include "cli/commands.h"
#include "cli/listing.h"
#include "registry/model/calendar.h"
#include "registry/office/lottery_report.h"
#include "registry/rules/lottery/explain.h"
#include "registry/rules/lottery/line.h"

static int run_demand(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term || !term->lottery.spec) {
        return term ? cli_fail("there is no lottery") : CLI_FAILED;
    }
    size_t count = 0;
    const demand_t *rows = office_lottery_demand(term, cli->pool, &count);
    listing_t listing;
    listing_start(&listing, cli, "section course seats first ranked", NULL);
    listing.cells.failed |= !rows;
    for (size_t i = 0; rows && i < count; i++) {
        listing_text(&listing, rows[i].section->id);
        listing_text(&listing, rows[i].section->spec->course);
        listing_cell(&listing, "%" PRId32, rows[i].seats);
        listing_cell(&listing, "%" PRId32, rows[i].first);
        listing_cell(&listing, "%" PRId32, rows[i].ranked);
    }
    return listing_print(&listing);
}

static int fail_without_receipts(const term_t *term)
{
    if (term->lottery.seed[0]) {
        return cli_fail("this lottery was drawn by method 1, which leaves no receipts");
    }
    return cli_fail(term->lottery.spec ? "the lottery has not been drawn" : "there is no lottery");
}

static int run_results(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    lottery_results_t results;
    if (!term || !office_lottery_results(term, &results)) {
        return term ? fail_without_receipts(term) : CLI_FAILED;
    }
    listing_t listing;
    listing_start(&listing, cli, "rank ranked won best", NULL);
    for (size_t i = 0; i < results.rank_count; i++) {
        listing_cell(&listing, "%zu", i + 1);
        listing_cell(&listing, "%zu", results.ranks[i].ranked);
        listing_cell(&listing, "%zu", results.ranks[i].won);
        listing_cell(&listing, "%zu", results.ranks[i].best);
    }
    int status = listing_print(&listing);
    cli_note("entrants: %zu; got none of their choices: %zu", results.entrants, results.nothing);
    if (term->lottery.spec->fill) {
        cli_note("placed in a free seat: %zu; still without one: %zu", results.placed,
                 results.unplaced);
    }
    return status;
}

static void list_result(listing_t *listing, const explaining_t *to, const receipt_t *receipt,
                        size_t index)
{
    const ballot_t *ballot = to->student->ballot;
    const result_t *result = &receipt->results[index];
    if (ballot && index < ballot->choice_count) {
        const change_t *choice = &ballot->choices[index].change;
        listing_cell(listing, "choice %zu", index + 1);
        listing_text(listing, choice->add_count ? choice->add[0].section : NULL);
        for (size_t i = 1; i < choice->add_count; i++) {
            listing_append(listing, ", %s", choice->add[i].section);
        }
    } else {
        listing_text(listing, "placed");
        listing_text(listing, result->section->id);
    }
    problem_t *said = NULL;
    listing->cells.failed |= explain_result(to, receipt, index, &said) < 0;
    listing_append(listing, ": %s.", fate_name(result->fate));
    for (; said; said = said->next) {
        listing_append(listing, " %s", said->detail);
    }
}

static int run_receipt(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term || !term->lottery.order_hash[0]) {
        return term ? fail_without_receipts(term) : CLI_FAILED;
    }
    const student_t *student = term_student(term, cli->operands[0]);
    receipt_t receipt;
    result_t room[RECEIPT_MAX_RESULTS];
    if (!student || !receipt_read(term, student, &receipt, room)) {
        return cli_fail(student ? "%s took no part in the draw" : "there is no student %s",
                        cli->operands[0]);
    }
    char ticket[LOTTERY_HEX_SIZE];
    entrant_t entrant = line_enter(&term->lottery, student);
    listing_t listing;
    listing_start(&listing, cli, NULL, NULL);
    listing_text(&listing, "ticket");
    listing_text(&listing, sodium_bin2hex(ticket, sizeof ticket, entrant.ticket, TICKET_SIZE));
    if (receipt.place) {
        listing_text(&listing, "place");
        listing_cell(&listing, "%" PRId32 " of %zu", receipt.place, term->lottery.ballots);
    }
    const explaining_t to = {term, student, calendar_now(), cli->pool};
    for (size_t i = 0; i < receipt.count; i++) {
        list_result(&listing, &to, &receipt, i);
    }
    return listing_print(&listing);
}

const cli_command_t lottery_demand_command = {
    .name = "lottery demand",
    .summary = "list each section's seats and the ballots that want them",
    .details = "'first' counts first choices, and 'ranked' choices of any rank.",
    .run = run_demand,
};

const cli_command_t lottery_results_command = {
    .name = "lottery results",
    .summary = "count who got their first, second and later choices",
    .details = "'won' counts those who got the choice of that rank, and 'best' those of them who\n"
               "got none better.",
    .run = run_results,
};

const cli_command_t lottery_receipt_command = {
    .name = "lottery receipt",
    .operands = "STUDENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "show a student's ticket, and what became of each choice",
    .run = run_receipt,
};
