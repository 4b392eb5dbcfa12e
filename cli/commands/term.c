/* The term's settings: its main switch, name, times and limits, and each group's own window. */
#include "cli/change.h"
#include "cli/commands.h"
#include "registry/model/calendar.h"

/* A phrase such as "open until 2027-01-11 09:00 EST", in the pool; or NULL. */
static const char *state_of(const cli_t *cli, const settings_t *settings, const char *lead)
{
    int64_t now = calendar_now();
    const char *state = "open";
    int64_t instant = 0;
    if (!settings->open) {
        state = "closed";
    } else if (settings->opens_at > now) {
        state = "open from ";
        instant = settings->opens_at;
    } else if (settings->closes_at) {
        state = settings->closes_at > now ? "open until " : "over since ";
        instant = settings->closes_at;
    }
    char when[CALENDAR_TEXT_SIZE];
    bool has_windows = settings->open && settings->window_count;
    return mmpool_printf(cli->pool, "%s%s%s%s", lead, state,
                         instant ? calendar_format_local(settings->timezone, instant, when) : "",
                         has_windows ? " (some groups have their own times)" : "");
}

static void list_settings(listing_t *listing, const cli_t *cli, const settings_t *settings)
{
    const char *state = state_of(cli, settings, "");
    listing_start(listing, cli, NULL, settings->timezone);
    listing->cells.failed |= !state;
    listing_text(listing, "registration");
    listing_text(listing, state);
    listing_fields(listing, &settings_type, settings);
    for (size_t i = 0; i < settings->window_count; i++) {
        const window_t *window = &settings->windows[i];
        listing_text(listing, "window");
        listing_text(listing, window->group);
        listing_append_instant(listing, " from ", window->opens_at);
        listing_append_instant(listing, " until ", window->closes_at);
    }
}

static int run_show(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    warnings_t warnings = {.term = term, .now = calendar_now(), .pool = cli->pool};
    warn_of_term(&warnings);
    cli_warn(warnings.first);
    listing_t listing;
    list_settings(&listing, cli, term->settings);
    return warnings.failed ? cli_fail("out of memory") : listing_print(&listing);
}

/* Showing the result lets the registrar see how each time was read. */
static void describe_settings(cli_t *cli, cli_change_t *change, const draft_t *draft)
{
    list_settings(&change->listing, cli, draft->term->settings);
    change->note = change->order.dry_run ? "nothing was stored" : NULL;
}

static int run_set(cli_t *cli)
{
    cli_change_t change = {.assignments = cli->operands, .describe = describe_settings};
    return cli_change(cli, &change);
}

static int run_window(cli_t *cli)
{
    cli_change_t change = {.order.name = cli->operands[0],
                           .assignments = cli->operands + 1,
                           .describe = describe_settings};
    return cli_change(cli, &change);
}

static void describe_state(cli_t *cli, cli_change_t *change, const draft_t *draft)
{
    change->note = state_of(cli, draft->term->settings, "registration is ");
}

static int run_switch(cli_t *cli)
{
    cli_change_t change = {.success = "turned the main switch", .describe = describe_state};
    return cli_change(cli, &change);
}

const cli_command_t open_command = {
    .name = "open",
    .summary = "let students register",
    .details = "Opening and closing times, if any are set, apply from now on.",
    .action = &office_open_term,
    .run = run_switch,
};

const cli_command_t close_command = {
    .name = "close",
    .summary = "stop students registering",
    .details = "They can still sign in, browse and keep a cart. Waitlists stand still.",
    .action = &office_close_term,
    .run = run_switch,
};

const cli_command_t term_show_command = {
    .name = "term show",
    .summary = "show the term's times and limits",
    .run = run_show,
};

const cli_command_t term_set_command = {
    .name = "term set",
    .operands = "FIELD=VALUE...",
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "change the term's times and limits",
    .fields = &settings_type,
    .action = &office_edit_term,
    .run = run_set,
};

const cli_command_t term_window_command = {
    .name = "term window",
    .operands = "GROUP FIELD=VALUE...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "give a group of students its own opening or closing time",
    .details = "Unsetting both times removes the window.",
    .fields = &window_type,
    .action = &office_edit_window,
    .run = run_window,
};
