/* Students as a registrar reads them. */
#include <stdio.h>

#include "cli/commands.h"
#include "cli/listing.h"
#include "registry/export/icalendar.h"
#include "registry/model/calendar.h"
#include "registry/office/lists.h"
#include "registry/rules/judge.h"

static void list_student(void *listing, const student_t *student)
{
    const student_spec_t *spec = student->spec;
    listing_text(listing, spec->id);
    listing_text(listing, spec->name);
    listing_text(listing, spec->email);
    listing_groups(listing, spec->groups, spec->group_count);
    listing_credits(listing, student->credits);
    listing_text(listing, spec->hold);
    for (size_t i = 0; i < spec->named_hold_count; i++) {
        listing_separate(listing);
        listing_append(listing, "%s: %s", spec->named_holds[i].name, spec->named_holds[i].reason);
    }
}

static int run_list(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    student_query_t query = {.words = cli_words(cli),
                             .group = cli_option(cli, "group"),
                             .on_hold = cli_option(cli, "held") != NULL};
    listing_t listing;
    listing_start(&listing, cli, "student name email groups credits hold",
                  term->settings->timezone);
    if (!query.words || office_list_students(term, &query, cli->pool, list_student, &listing) < 0) {
        return cli_fail("out of memory");
    }
    return listing_print(&listing);
}

static const student_t *find_student(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    const student_t *student = term ? term_student(term, cli->operands[0]) : NULL;
    if (term && !student) {
        cli_note("there is no student '%s'", cli->operands[0]);
    }
    return student;
}

static void list_timetable(listing_t *listing, const student_t *student)
{
    listing_text(listing, "credits");
    listing_credits(listing, student->credits);
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        const char *title = enrollment->section->spec->title;
        listing_text(listing, "enrolled");
        listing_cell(listing, "%s%s%s", enrollment->section->id, *title ? " " : "", title);
    }
    const waiter_t *waiter;
    TAILQ_FOREACH (waiter, &student->waiters, of_student) {
        listing_text(listing, "waiting");
        listing_text(listing, NULL);
        for (const place_t *place = waiter->places; place; place = place->next) {
            listing_separate(listing);
            listing_append(listing, "%s at position %d", place->section->id, place_position(place));
        }
        listing_append(listing, "%s", waiter->any_lab ? "; with any lab" : "");
        for (size_t i = 0; i < waiter->change->drop_count; i++) {
            listing_append(listing, "; would drop %s", waiter->change->drop[i].section);
        }
    }
}

static void list_standing(listing_t *listing, const term_t *term, const student_t *student)
{
    for (const mark_t *mark = student->withdrawals; mark; mark = mark->next) {
        listing_text(listing, "withdrawn");
        listing_cell(listing, "%s W", mark->section->id);
    }
    for (const mark_t *mark = student->requests; mark; mark = mark->next) {
        listing_text(listing, "consent");
        listing_cell(listing, "%s %s", mark->section->id,
                     mark->event.kind == EVENT_CONSENT_ASKED ? "asked" : "declined");
    }
    for (size_t i = 0; i < term->settings->block_count; i++) {
        const block_t *block = &term->blocks[i];
        if (student_is_short(student, block)) {
            listing_text(listing, "short");
            listing_cell(listing, "%s: %d of %d", block->spec.name,
                         student_block_count(student, block), block->spec.least);
        }
    }
}

static int run_show(cli_t *cli)
{
    const student_t *student = find_student(cli);
    if (!student) {
        return CLI_FAILED;
    }
    listing_t listing;
    listing_start(&listing, cli, NULL, cli->term->settings->timezone);
    listing_fields(&listing, &student_type, student->spec);
    list_timetable(&listing, student);
    list_standing(&listing, cli->term, student);
    for (const completion_t *done = student->completions; done; done = done->next) {
        listing_text(&listing, "completed");
        listing_cell(&listing, "%s%s%s", done->course, *done->grade ? " " : "", done->grade);
    }
    for (const override_t *override = student->overrides; override; override = override->next) {
        listing_text(&listing, "override");
        listing_cell(&listing, "%s %s: %s", override->section->id, override->grant.name,
                     override->grant.text);
    }
    return listing_print(&listing);
}

static int run_calendar(cli_t *cli)
{
    const student_t *student = find_student(cli);
    if (!student) {
        return CLI_FAILED;
    }
    mmpool_buf_t calendar;
    mmpool_buf_init(&calendar, cli->pool);
    if (icalendar_write(cli->term, student, calendar_now(), &calendar) < 0 || calendar.failed) {
        return cli_fail("out of memory");
    }
    (void)fwrite(calendar.data, 1, calendar.length, stdout);
    return CLI_OK;
}

const cli_command_t student_list_command = {
    .name = "student list",
    .operands = "[WORD]...",
    .max_operands = CLI_ANY_NUMBER,
    .summary = "list or search the students",
    .details = "Each word must occur in the id, name or email address.",
    .options =
        (const cli_option_t[]){
            {"group", "GROUP", "only this group's students", false},
            {"held", NULL, "only students with a hold", false},
            {0},
        },
    .run = run_list,
};

const cli_command_t student_show_command = {
    .name = "student show",
    .operands = "STUDENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "show a student's record and timetable",
    .run = run_show,
};

const cli_command_t student_calendar_command = {
    .name = "student calendar",
    .operands = "STUDENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "print a student's timetable as iCalendar",
    .run = run_calendar,
};
