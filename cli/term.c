/* The term's settings: its name, times and limits, and each group's own window. */
#include <strings.h>

#include "cli/advice.h"
#include "cli/commands.h"
#include "cli/fields.h"
#include "cli/listing.h"
#include "registry/rules/registrar.h"

static int print_settings(const cli_t *cli, const term_t *term)
{
    const settings_t *settings = term->settings;
    char state[ADVICE_STATE_SIZE];
    listing_t listing;
    listing_start(&listing, cli, NULL, settings->timezone);
    listing_text(&listing, "registration");
    listing_text(&listing, advice_state(term, state));
    listing_fields(&listing, &settings_type, settings);
    for (size_t i = 0; i < settings->window_count; i++) {
        const window_t *window = &settings->windows[i];
        listing_text(&listing, "window");
        listing_text(&listing, window->group);
        listing_append_instant(&listing, " from ", window->opens_at);
        listing_append_instant(&listing, " until ", window->closes_at);
    }
    return listing_print(&listing);
}

static int run_show(cli_t *cli)
{
    const term_t *term = cli_term(cli);
    if (!term) {
        return CLI_FAILED;
    }
    advise(term);
    return print_settings(cli, term);
}

/* Showing the result lets the registrar see how each time was read. */
static void report_settings(const outcome_t *outcome, void *cli)
{
    (void)print_settings(cli, outcome->term);
    advise(outcome->term);
}

static verdict_t set_fields(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    settings_t settings = *draft->term->settings;
    const char *zone = fields_value(cli->operands, "timezone");
    verdict_t verdict = fields_assign(draft, &settings_type, &settings, cli->operands,
                                      zone ? zone : settings.timezone);
    return verdict == VERDICT_DONE ? settings_put(draft, &settings) : verdict;
}

static int run_set(cli_t *cli)
{
    cli_change_t change = {.decide = set_fields, .report = report_settings, .context = cli};
    return fields_check(cli, 0) == CLI_OK ? cli_change(cli, &change) : CLI_USAGE;
}

static verdict_t set_window(draft_t *draft, void *context)
{
    const cli_t *cli = context;
    settings_t settings = *draft->term->settings;
    window_t *windows = MMPOOL_ARRAY(draft->pool, window_t, settings.window_count + 1);
    if (!windows) {
        return VERDICT_FAILED;
    }
    window_t edited = {.group = cli->operands[0]};
    size_t count = 0;
    for (size_t i = 0; i < settings.window_count; i++) {
        if (strcasecmp(settings.windows[i].group, edited.group) == 0) {
            edited = settings.windows[i];
        } else {
            windows[count++] = settings.windows[i];
        }
    }
    verdict_t verdict =
        fields_assign(draft, &window_type, &edited, cli->operands + 1, settings.timezone);
    if (edited.opens_at || edited.closes_at) {
        size_t at = count++;
        for (; at > 0 && windows[at - 1].opens_at > edited.opens_at; at--) {
            windows[at] = windows[at - 1];
        }
        windows[at] = edited;
    }
    settings.windows = windows;
    settings.window_count = count;
    return verdict == VERDICT_DONE ? settings_put(draft, &settings) : verdict;
}

static int run_window(cli_t *cli)
{
    cli_change_t change = {.decide = set_window, .report = report_settings, .context = cli};
    return fields_check(cli, 1) == CLI_OK ? cli_change(cli, &change) : CLI_USAGE;
}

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
    .details = "Fields, which an empty value unsets:\n"
               "  name, timezone\n"
               "  opens_at, closes_at, drop_deadline   2027-01-11T09:00, in the term's time zone\n"
               "  first_day, last_day                  of classes: 2027-01-19\n"
               "  max_credits, max_waitlists           for each student",
    .run = run_set,
};

const cli_command_t term_window_command = {
    .name = "term window",
    .operands = "GROUP FIELD=VALUE...",
    .min_operands = 2,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "give a group of students its own opening or closing time",
    .details = "The fields are opens_at and closes_at. Unsetting both removes the window.",
    .run = run_window,
};
