/* The term's main switch. */
#include "cli/advice.h"
#include "cli/commands.h"
#include "registry/rules/registrar.h"

static verdict_t set_switch(draft_t *draft, void *context)
{
    settings_t settings = *draft->term->settings;
    settings.open = *(const bool *)context;
    return settings_put(draft, &settings);
}

static void report_switch(const outcome_t *outcome, void *context)
{
    char state[ADVICE_STATE_SIZE];
    cli_note("registration is %s", advice_state(outcome->term, state));
    if (*(const bool *)context) {
        advise(outcome->term);
    }
}

static int run_switch(cli_t *cli)
{
    bool open = cli->command == &open_command;
    cli_change_t change = {.decide = set_switch, .report = report_switch, .context = &open};
    return cli_change(cli, &change);
}

const cli_command_t open_command = {
    .name = "open",
    .summary = "let students register",
    .details = "Opening and closing times, if any are set, apply from now on.",
    .run = run_switch,
};

const cli_command_t close_command = {
    .name = "close",
    .summary = "stop students registering",
    .details = "They can still sign in, browse and keep a cart. Waitlists stand still.",
    .run = run_switch,
};
