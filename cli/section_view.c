/* Sections as a registrar reads them: the catalog, one section, its class list and its queue. */
#include "cli/commands.h"
#include "cli/listing.h"
#include "registry/export/format.h"
#include "registry/model/calendar.h"
#include "registry/office/lists.h"
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"
#include "registry/rules/requisite.h"

/* Cells are as in an export, so what is shown can be given back to `section edit`. */
static const char *cell_of(listing_t *listing, const section_spec_t *spec, size_t meeting,
                           column_role_t role)
{
    scratch_t scratch = {.pool = listing->cells.pool};
    const char *text =
        format_section_field(&scratch, listing->zone, spec,
                             meeting < spec->meeting_count ? &spec->meetings[meeting] : NULL, role);
    listing->cells.failed |= scratch.exhausted;
    return text;
}

static void list_section(void *context, const section_t *section)
{
    listing_t *listing = context;
    const section_spec_t *spec = section->spec;
    listing_text(listing, section->id);
    listing_text(listing, spec->course);
    listing_text(listing, cell_of(listing, spec, 0, AS_CREDITS));
    listing_cell(listing, "%d", spec->capacity);
    listing_cell(listing, "%d", section->enrolled);
    listing_cell(listing, "%d", section->waiting);
    listing_text(listing, NULL);
    for (size_t i = 0; i < spec->meeting_count; i++) {
        if (meeting_is_timed(&spec->meetings[i])) {
            listing_separate(listing);
            listing_append(listing, "%s %s-%s", cell_of(listing, spec, i, AS_DAYS),
                           cell_of(listing, spec, i, AS_START), cell_of(listing, spec, i, AS_END));
        }
    }
    listing_text(listing, spec->title);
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

static void list_field(listing_t *listing, const section_spec_t *spec, column_role_t role)
{
    const char *text = cell_of(listing, spec, 0, role);
    listing_text(listing, roles[role].name);
    listing_text(listing, text);
    for (size_t i = 1; i < spec->meeting_count && role_is(role, ROLE_MEETING); i++) {
        listing_append(listing, ";%s", cell_of(listing, spec, i, role));
    }
    if ((role == AS_PREREQUISITES || role == AS_COREQUISITES) && *text &&
        !requisite_is_expression(text)) {
        listing_append(listing, " (not enforced)");
    }
}

static int run_show(cli_t *cli)
{
    listing_t listing;
    const section_t *section = start_on_section(cli, &listing, NULL);
    if (!section) {
        return CLI_FAILED;
    }
    for (const column_role_t *role = section_columns; *role != ROLE_COUNT; role++) {
        list_field(&listing, section->spec, *role);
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
