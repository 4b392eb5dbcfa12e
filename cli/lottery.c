#include <string.h>

#include "cli/advice.h"
#include "cli/commands.h"
#include "cli/fields.h"
#include "cli/listing.h"
#include "registry/model/calendar.h"
#include "registry/rules/lottery.h"

static const char *status_of(const term_t *term)
{
    const lottery_spec_t *spec = term->lottery.spec;
    int64_t now = calendar_now();
    if (!term_lottery_pending(term)) {
        return spec ? "drawn" : "none";
    }
    if (spec->opens_at > now) {
        return "scheduled";
    }
    return spec->closes_at && spec->closes_at <= now ? "closed" : "open";
}

static int print_lottery(const cli_t *cli, const term_t *term)
{
    const lottery_t *lottery = &term->lottery;
    listing_t listing;
    listing_start(&listing, cli, NULL, term->settings->timezone);
    listing_text(&listing, "status");
    listing_text(&listing, status_of(term));
    if (lottery->spec) {
        lottery_spec_t spec = *lottery->spec;
        spec.max_choices = spec.max_choices == UNSET ? LOTTERY_DEFAULT_CHOICES : spec.max_choices;
        listing_fields(&listing, &lottery_type, &spec);
        listing_text(&listing, "ballots");
        listing_cell(&listing, "%zu", lottery->ballots);
        listing_text(&listing, "seed_hash");
        listing_text(&listing, lottery->seed_hash);
        listing_text(&listing, "seed");
        listing_text(&listing, lottery->seed);
        listing_text(&listing, "drawn_at");
        listing_instant(&listing, lottery->drawn_at);
    }
    return listing_print(&listing);
}

static int run_status(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    return term ? print_lottery(cli, term) : CLI_FAILED;
}

static verdict_t schedule(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    lottery_spec_t spec;
    record_blank(&lottery_type, &spec);
    if (term_lottery_pending(draft->term)) {
        spec = *draft->term->lottery.spec;
    }
    verdict_t verdict =
        fields_assign(draft, &lottery_type, &spec, cli->operands, draft->term->settings->timezone);
    return verdict == VERDICT_DONE ? lottery_schedule(draft, &spec) : verdict;
}

static void report_schedule(const outcome_t *outcome, void *cli)
{
    (void)print_lottery(cli, outcome->term);
    advise(outcome->term);
}

static int run_schedule(cli_t *cli)
{
    cli_change_t change = {.decide = schedule, .report = report_schedule, .context = cli};
    return fields_check(cli, 0) == CLI_OK ? cli_change(cli, &change) : CLI_USAGE;
}

typedef struct {
    const cli_t *cli;
    size_t counts[EVENT_KIND_COUNT];
} tally_t;

static verdict_t draw(draft_t *draft, void *context)
{
    tally_t *tally = context;
    verdict_t verdict = cli_has_drawn(draft) ? VERDICT_DONE : lottery_draw(draft);
    for (const event_t *event = draft->first; event; event = event->next) {
        tally->counts[event->kind] += strcmp(event->actor, ACTOR_LOTTERY) == 0;
    }
    return verdict;
}

static void report_draw(const outcome_t *outcome, void *context)
{
    const tally_t *tally = context;
    (void)print_lottery(tally->cli, outcome->term);
    cli_note("seats given: %zu; waitlist entries made: %zu", tally->counts[EVENT_ENROLLED],
             tally->counts[EVENT_WAITLISTED]);
}

static int run_draw(cli_t *cli)
{
    tally_t tally = {.cli = cli};
    cli_change_t change = {.decide = draw, .report = report_draw, .context = &tally};
    return cli_change(cli, &change);
}

static verdict_t cancel(draft_t *draft, void *context)
{
    (void)context;
    return lottery_cancel(draft);
}

static int run_cancel(cli_t *cli)
{
    return cli_apply(cli, cancel, "cancelled the lottery");
}

const cli_command_t lottery_schedule_command = {
    .name = "lottery schedule",
    .operands = "[FIELD=VALUE]...",
    .max_operands = CLI_ANY_NUMBER,
    .summary = "schedule a lottery, or change the one to come",
    .details = "Until the draw, students add sections only by ranking them. Fields:\n"
               "  opens_at      when ranking starts: 2027-01-04T09:00 (default: at once)\n"
               "  closes_at     when it ends and the draw runs (default: at 'lottery draw')\n"
               "  max_choices   for each student (default: 10)\n"
               "  priority      groups that draw first, in order: seniors,juniors",
    .run = run_schedule,
};

const cli_command_t lottery_status_command = {
    .name = "lottery status",
    .summary = "show the lottery's times, ballots and seed",
    .run = run_status,
};

const cli_command_t lottery_draw_command = {
    .name = "lottery draw",
    .summary = "end the ranking and draw now",
    .details = "This cannot be undone. 'millennium verify' draws again from the seed and compares.",
    .run = run_draw,
};

const cli_command_t lottery_cancel_command = {
    .name = "lottery cancel",
    .summary = "call off the lottery, and discard its ballots",
    .run = run_cancel,
};
