/* The journal's events about one student or one section. */
#include <inttypes.h>

#include "cli/commands.h"
#include "cli/listing.h"
#include "registry/model/notice.h"

static void list_detail(listing_t *listing, const event_t *event)
{
    const record_type_t *type = event_record_type(event->kind);
    char name[NOTICE_KIND_SIZE];
    listing_text(listing, notice_plain_name(event, name));
    if (event->kind == EVENT_ENROLLED) {
        listing_append(listing, "credits: %g", (double)event->number / 100);
    } else if (type) {
        listing_append(listing, "{");
        record_write_members(type, event->record, false, &listing->cells);
        listing_append(listing, "}");
    } else if (event->text && *event->text && !event_is_secret(event->kind)) {
        listing_append(listing, "%s%s", event->name ? ": " : "", event->text);
    }
}

static int list_event(void *listing, const event_t *event)
{
    listing_cell(listing, "%" PRId64, event->seq);
    listing_instant(listing, event->time);
    listing_text(listing, event->actor);
    listing_text(listing, event_kind_name(event->kind));
    listing_text(listing, event->student);
    listing_text(listing, event->section);
    list_detail(listing, event);
    return 0;
}

static int run_history(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    const char *id = cli->operands[0];
    bool of_student = cli->command == &student_history_command;
    /* The indexes keep what was cancelled, which has a history too. */
    if (!index_find(of_student ? &term->students : &term->sections, id)) {
        return cli_fail("there is no %s '%s'", of_student ? "student" : "section", id);
    }
    store_query_t query = {.student = of_student ? id : NULL, .section = of_student ? NULL : id};
    listing_t listing;
    listing_start(&listing, cli, "seq time actor event student section detail",
                  term->settings->timezone);
    store_error_t error;
    if (store_scan(cli_store(cli), &query, list_event, &listing, &error) < 0) {
        return cli_fail("%s", error.text);
    }
    return listing_print(&listing);
}

const cli_command_t section_history_command = {
    .name = "section history",
    .operands = "SECTION",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "show all that has happened to a section",
    .run = run_history,
};

const cli_command_t student_history_command = {
    .name = "student history",
    .operands = "STUDENT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "show all that has happened to a student",
    .run = run_history,
};
