#include <string.h>

#include "cli/change.h"
#include "cli/commands.h"
#include "registry/model/calendar.h"
#include "registry/office/lists.h"

/* A dry run's hash would promise a seed that the real lottery need not have. */
static void list_lottery(listing_t *listing, const cli_t *cli, const term_t *term, bool dry_run)
{
    const lottery_t *lottery = &term->lottery;
    listing_start(listing, cli, NULL, term->settings->timezone);
    listing_text(listing, "status");
    listing_text(listing, office_lottery_status(term, calendar_now()));
    if (lottery->spec) {
        lottery_spec_t spec = office_lottery_fields(term);
        listing_fields(listing, &lottery_type, &spec);
        listing_text(listing, "method");
        listing_cell(listing, "%d", (int)spec.method);
        listing_text(listing, "ballots");
        listing_cell(listing, "%zu", lottery->ballots);
        listing_text(listing, "seed_hash");
        listing_text(listing, dry_run ? NULL : lottery->seed_hash);
        listing_text(listing, "seed");
        listing_text(listing, lottery->seed);
        listing_text(listing, "value");
        listing_text(listing, lottery->value);
        listing_text(listing, "order_hash");
        listing_text(listing, lottery->order_hash);
        listing_text(listing, "drawn_at");
        listing_instant(listing, lottery->drawn_at);
    }
    for (const lottery_note_t *note = term->lottery_log.first; note; note = note->next) {
        mmpool_buf_t line;
        mmpool_buf_init(&line, cli->pool);
        lottery_note_describe(note, &line);
        listing_text(listing, "log");
        listing_text(listing, mmpool_buf_string(&line));
        listing->cells.failed |= line.failed;
    }
}

static int run_status(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    listing_t listing;
    list_lottery(&listing, cli, term, false);
    return listing_print(&listing);
}

static void describe_schedule(cli_t *cli, cli_change_t *change, const draft_t *draft)
{
    list_lottery(&change->listing, cli, draft->term, change->order.dry_run);
    change->note = change->order.dry_run ? "nothing was stored" : NULL;
}

static int run_schedule(cli_t *cli)
{
    cli_change_t change = {.assignments = cli->operands, .describe = describe_schedule};
    return cli_change(cli, &change);
}

static void describe_draw(cli_t *cli, cli_change_t *change, const draft_t *draft)
{
    if (change->order.dry_run) {
        change->note = "the lottery can be drawn; its result stays secret until it is";
        return;
    }
    size_t counts[EVENT_KIND_COUNT] = {0};
    for (const event_t *event = draft->first; event; event = event->next) {
        counts[event->kind] += strcmp(event->actor, ACTOR_LOTTERY) == 0;
    }
    list_lottery(&change->listing, cli, draft->term, false);
    change->note = mmpool_printf(cli->pool, "seats given: %zu; waitlist entries made: %zu",
                                 counts[EVENT_ENROLLED], counts[EVENT_WAITLISTED]);
    change->listing.cells.failed |= !change->note;
}

static int run_draw(cli_t *cli)
{
    return cli_change(
        cli, &(cli_change_t){.order.value = cli_option(cli, "value"), .describe = describe_draw});
}

static int run_cancel(cli_t *cli)
{
    return cli_order(cli, (office_order_t){0}, "cancelled the lottery");
}

const cli_command_t lottery_schedule_command = {
    .name = "lottery schedule",
    .operands = "[FIELD=VALUE]...",
    .max_operands = CLI_ANY_NUMBER,
    .summary = "schedule a lottery, or change the one to come",
    .details = "Until the draw, students add its sections only by ranking them.",
    .fields = &lottery_type,
    .action = &office_edit_lottery,
    .run = run_schedule,
};

const cli_command_t lottery_status_command = {
    .name = "lottery status",
    .summary = "show the lottery's times, ballots, seed and log",
    .run = run_status,
};

const cli_command_t lottery_draw_command = {
    .name = "lottery draw",
    .summary = "end the ranking and draw now",
    .details = "This cannot be undone. 'millennium verify' draws again from the seed and compares.",
    .options =
        (const cli_option_t[]){
            {"value", "TEXT", "what the lottery's public source gave, after closing", false},
            {0},
        },
    .action = &office_draw_lottery,
    .run = run_draw,
};

const cli_command_t lottery_cancel_command = {
    .name = "lottery cancel",
    .summary = "call off the lottery, and discard its ballots",
    .details = "Entrants are told, and the lottery's hash stays in the public log.",
    .action = &office_cancel_lottery,
    .run = run_cancel,
};
