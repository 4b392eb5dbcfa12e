/* Sections as a registrar reads them: the catalog, one section, its class list and its queue. */
#include "cli/commands.h"
#include "cli/listing.h"
#include "registry/model/calendar.h"
#include "registry/model/field.h"
#include "registry/office/lists.h"
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"
#include "registry/rules/requisite.h"

static void list_section(void *context, const section_t *section)
{
    listing_t *listing = context;
    const section_spec_t *spec = section->spec;
    scratch_t scratch = {.pool = listing->cells.pool};
    listing_text(listing, section->id);
    listing_text(listing, spec->course);
    listing_text(listing, format_credits(&scratch, spec));
    listing_cell(listing, "%d", spec->capacity);
    listing_cell(listing, "%d", section->enrolled);
    listing_cell(listing, "%d", section->waiting);
    listing_text(listing, NULL);
    for (size_t i = 0; i < spec->meeting_count; i++) {
        if (meeting_is_timed(&spec->meetings[i])) {
            listing_separate(listing);
            listing_append(listing, "%s", format_meeting(&scratch, &spec->meetings[i]));
        }
    }
    listing_text(listing, spec->title);
    listing->cells.failed |= scratch.exhausted;
}

static int run_list(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    listing_t listing;
    listing_start(&listing, cli, "section course credits capacity enrolled waiting meets title",
                  term->settings->timezone);
    const char *words = cli_words(cli);
    if (!words || office_list_sections(term, words, cli->pool, list_section, &listing) < 0) {
        return cli_fail("out of memory");
    }
    return listing_print(&listing);
}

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
    bool is_requisite = field == record_field(&section_type, "prerequisites") ||
                        field == record_field(&section_type, "corequisites");
    return is_requisite && field_is_set(field, spec) &&
           !requisite_is_expression(field_text(field, spec));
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
    const char *names[] = {"enrolled", "free", "waiting"};
    int32_t counts[] = {section->enrolled, section_free_seats(section), section->waiting};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        listing_text(&listing, names[i]);
        listing_cell(&listing, "%d", counts[i]);
    }
    return listing_print(&listing);
}

static int run_roster(cli_t *cli)
{
    listing_t listing;
    const section_t *section = start_on_section(cli, &listing, "student name email credits since");
    if (!section) {
        return CLI_FAILED;
    }
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &section->roster, of_section) {
        const student_spec_t *student = enrollment->student->spec;
        listing_text(&listing, student->id);
        listing_text(&listing, student->name);
        listing_text(&listing, student->email);
        listing_credits(&listing, enrollment->credits);
        listing_instant(&listing, enrollment->time);
    }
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

const cli_command_t section_list_command = {
    .name = "section list",
    .operands = "[WORD]...",
    .max_operands = CLI_ANY_NUMBER,
    .summary = "list or search the sections",
    .details = "Each word must occur in the id, course, title or instructor.",
    .run = run_list,
};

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
