/* Sections as a registrar reads them: the catalog, one section, its class list and its queue. */
#include "cli/commands.h"
#include "cli/fields.h"
#include "cli/listing.h"
#include "registry/model/calendar.h"
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"
#include "registry/rules/requisite.h"

static void append_times(listing_t *listing, const meeting_t *meeting)
{
    if (!meeting_is_timed(meeting)) {
        listing_append(listing, "TBA");
        return;
    }
    for (int day = 0; day < 7; day++) {
        if (meeting->days & 1 << day) {
            listing_append(listing, "%c", "MTWRFSU"[day]);
        }
    }
    char start[CALENDAR_TEXT_SIZE];
    char end[CALENDAR_TEXT_SIZE];
    listing_append(listing, " %s-%s", calendar_format_time(meeting->start, start),
                   calendar_format_time(meeting->end, end));
}

static void append_weeks(listing_t *listing, uint64_t weeks)
{
    if (weeks == WEEKS_ODD || weeks == WEEKS_EVEN) {
        listing_append(listing, ", %s weeks", weeks == WEEKS_ODD ? "odd" : "even");
        return;
    }
    const char *before = ", weeks ";
    for (int week = 0; week < 64; week++) {
        int first = week;
        while (week < 64 && weeks >> week & 1) {
            week++;
        }
        if (week > first) {
            listing_append(listing, "%s%d", before, first + 1);
            before = ",";
        }
        if (week > first + 1) {
            listing_append(listing, "-%d", week);
        }
    }
}

static void list_meeting(listing_t *listing, const meeting_t *meeting)
{
    char date[CALENDAR_TEXT_SIZE];
    listing_text(listing, "meeting");
    listing_text(listing, NULL);
    append_times(listing, meeting);
    if (meeting->start_date) {
        listing_append(listing, " from %s", calendar_format_date(meeting->start_date, date));
    }
    if (meeting->end_date) {
        listing_append(listing, " to %s", calendar_format_date(meeting->end_date, date));
    }
    append_weeks(listing, meeting->weeks);
    if (*meeting->room) {
        listing_append(listing, ", in %s", meeting->room);
    }
}

static void list_credit_choice(listing_t *listing, const section_spec_t *spec)
{
    listing_credits(listing, spec->credits);
    if (spec->max_credits != UNSET) {
        listing_append(listing, "%s%g", spec->credits_either ? " or " : "-",
                       spec->max_credits / 100.0);
    }
}

static void list_section(listing_t *listing, const section_t *section)
{
    const section_spec_t *spec = section->spec;
    listing_text(listing, section->id);
    listing_text(listing, spec->course);
    list_credit_choice(listing, spec);
    listing_cell(listing, "%d", spec->capacity);
    listing_cell(listing, "%d", section->enrolled);
    listing_cell(listing, "%d", section->waiting);
    listing_text(listing, NULL);
    for (size_t i = 0; i < spec->meeting_count; i++) {
        listing_separate(listing);
        append_times(listing, &spec->meetings[i]);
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
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_t *section = term->catalog[i];
        const section_spec_t *spec = section->spec;
        const char *texts[] = {spec->id,    spec->course,     section->course->key,
                               spec->title, spec->instructor, NULL};
        if (words_match(cli->operands, texts)) {
            list_section(&listing, section);
        }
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

static void list_requisite(listing_t *listing, const char *name, const char *text)
{
    listing_text(listing, name);
    listing_text(listing, text);
    if (*text && !requisite_is_expression(text)) {
        listing_append(listing, " (not enforced)");
    }
}

static void list_spec(listing_t *listing, const section_spec_t *spec)
{
    const char *texts[] = {"section",     spec->id,          "course",     spec->course,
                           "title",       spec->title,       "instructor", spec->instructor,
                           "description", spec->description, "component",  spec->component,
                           "crosslist",   spec->crosslist};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        listing_text(listing, texts[i]);
    }
    list_requisite(listing, "prerequisites", spec->prerequisites);
    list_requisite(listing, "corequisites", spec->corequisites);
    listing_text(listing, "credits");
    list_credit_choice(listing, spec);
    for (size_t i = 0; i < spec->meeting_count; i++) {
        list_meeting(listing, &spec->meetings[i]);
    }
    for (size_t i = 0; i < spec->reservation_count; i++) {
        const reservation_t *reservation = &spec->reservations[i];
        listing_text(listing, "reserved");
        listing_cell(listing, "%d for %s", reservation->seats, reservation->group);
        listing_append_instant(listing, " until ", reservation->until);
    }
}

static int run_show(cli_t *cli)
{
    listing_t listing;
    const section_t *section = start_on_section(cli, &listing, NULL);
    if (!section) {
        return CLI_FAILED;
    }
    list_spec(&listing, section->spec);
    const char *names[] = {"capacity", "enrolled", "free", "waiting"};
    int32_t counts[] = {section->spec->capacity, section->enrolled, section_free_seats(section),
                        section->waiting};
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
