/* Sections as a registrar reads them: one section, its class list and its queue. */
#include "cli/commands.h"
#include "cli/listing.h"
#include "registry/model/calendar.h"
#include "registry/model/field.h"
#include "registry/office/reports.h"
#include "registry/rules/judge.h"
#include "registry/rules/requisite.h"

static const section_t *start_on_section(cli_t *cli, listing_t *listing, const char *headings)
{
    const term_t *term = cli_term(cli);
    const section_t *section = term ? term_section(term, cli->operands[0]) : NULL;
    if (section) {
        listing_start(listing, cli, headings, term->settings->timezone);
    } else if (term) {
        cli_note("there is no section '%s'", cli->operands[0]);
    }
    return section;
}

static bool is_unenforced(const field_t *field, const section_spec_t *spec)
{
    const char *in_force =
        field == record_field(&section_type, "prerequisites")  ? section_prerequisites(spec)
        : field == record_field(&section_type, "corequisites") ? section_corequisites(spec)
                                                               : NULL;
    return in_force && field_is_set(field, spec) && !requisite_is_expression(in_force);
}

static void list_deadlines(listing_t *listing, const conditions_t *conditions)
{
    const char *names[] = {"adds_until", "drops_until", "withdrawals_until"};
    int64_t deadlines[] = {conditions->adds_until, conditions->drops_until,
                           conditions->withdrawals_until};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (deadlines[i]) {
            listing_text(listing, names[i]);
            listing_instant(listing, deadlines[i]);
        }
    }
}

static int run_show(cli_t *cli)
{
    listing_t listing;
    const section_t *section = start_on_section(cli, &listing, NULL);
    if (!section) {
        return CLI_FAILED;
    }
    standard_columns_t columns;
    standard_columns(&section_type, &columns);
    for (size_t i = 0; i < columns.count; i++) {
        listing_field(&listing, &columns.items[i], section->spec);
        if (is_unenforced(columns.items[i].field, section->spec)) {
            listing_append(&listing, " (not enforced)");
        }
    }
    list_deadlines(&listing, section->conditions);
    const char *names[] = {"enrolled", "free", "waiting"};
    int32_t counts[] = {section->enrolled, section_free_seats(section), section->waiting};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        listing_text(&listing, names[i]);
        listing_cell(&listing, "%d", counts[i]);
    }
    return listing_print(&listing);
}

static void list_member(listing_t *listing, const student_t *student, int32_t credits,
                        int64_t since)
{
    listing_text(listing, student->id);
    listing_text(listing, student->spec->name);
    listing_text(listing, student->spec->email);
    listing_credits(listing, credits);
    listing_instant(listing, since);
}

static void list_withdrawal(void *listing, const student_t *student, const mark_t *mark)
{
    list_member(listing, student, (int32_t)mark->event.number, mark->event.time);
    listing_text(listing, "W");
}

/* As in an export, the last column is there only once someone has withdrawn. */
static int run_roster(cli_t *cli)
{
    listing_t listing;
    const section_t *section = start_on_section(cli, &listing, "student name email credits since");
    if (!section) {
        return CLI_FAILED;
    }
    bool has_withdrawals = office_list_withdrawals(cli->term, section, NULL, NULL) > 0;
    if (has_withdrawals) {
        listing_start(&listing, cli, "student name email credits since withdrawn", listing.zone);
    }
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &section->roster, of_section) {
        list_member(&listing, enrollment->student, enrollment->credits, enrollment->time);
        if (has_withdrawals) {
            listing_text(&listing, NULL);
        }
    }
    (void)office_list_withdrawals(cli->term, section, list_withdrawal, &listing);
    return listing_print(&listing);
}

static int run_queue(cli_t *cli)
{
    listing_t listing;
    const section_t *section =
        start_on_section(cli, &listing, "position student name since because");
    if (!section) {
        return CLI_FAILED;
    }
    const place_t *place;
    TAILQ_FOREACH (place, &section->queue, of_section) {
        const waiter_t *waiter = place->waiter;
        problem_t *problems = NULL;
        if (judge_waiter(cli->term, waiter, calendar_now(), cli->pool, &problems) ==
            VERDICT_FAILED) {
            return cli_fail("out of memory");
        }
        listing_cell(&listing, "%d", place_position(place));
        listing_text(&listing, waiter->student->id);
        listing_text(&listing, waiter->student->spec->name);
        listing_instant(&listing, waiter->time);
        listing_text(&listing, NULL);
        for (; problems; problems = problems->next) {
            listing_separate(&listing);
            listing_append(&listing, "%s", problems->code);
        }
    }
    return listing_print(&listing);
}

const cli_command_t section_show_command = {
    .name = "section show",
    .operands = "SECTION",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "show one section",
    .run = run_show,
};

const cli_command_t section_roster_command = {
    .name = "section roster",
    .operands = "SECTION",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "show a class list",
    .run = run_roster,
};

const cli_command_t waitlist_show_command = {
    .name = "waitlist show",
    .operands = "SECTION",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "show who waits for a section, and why",
    .run = run_queue,
};
