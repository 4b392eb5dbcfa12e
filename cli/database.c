/* The subcommands' way to the term: reading it, and changing it through the journal. */
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"
#include "registry/model/text.h"

typedef struct {
    command_t command;
    const cli_change_t *change;
    int status;
    bool drew;
} attempt_t;

store_t *cli_store(cli_t *cli)
{
    store_error_t error;
    if (!cli->store && !(cli->store = store_open(cli->database, &error))) {
        cli_note("%s", error.text);
    }
    return cli->store;
}

const term_t *cli_term(cli_t *cli)
{
    store_error_t error;
    if (!cli->term && cli_store(cli) && !(cli->term = store_load(cli->store, &error))) {
        cli_note("%s", error.text);
    }
    return cli->term;
}

const char *cli_actor(void)
{
    static char actor[sizeof "cli:" + TEXT_ID_MAX];
    const struct passwd *user = getpwuid(getuid());
    if (user && text_is_id(user->pw_name)) {
        (void)snprintf(actor, sizeof actor, "cli:%s", user->pw_name);
    } else {
        (void)snprintf(actor, sizeof actor, "cli:%lu", (unsigned long)getuid());
    }
    return actor;
}

static void note_problems(const problem_t *problem)
{
    for (; problem; problem = problem->next) {
        if (problem->student) {
            cli_note("affects %s: %s", problem->student, problem->detail);
        } else if (problem->rule != RULE_NONE) {
            cli_note("%s: %s", rule_name(problem->rule), problem->detail);
        } else {
            cli_note("%s", problem->detail);
        }
    }
}

static void note_promotions(const outcome_t *outcome, bool dry_run)
{
    const event_t *event = outcome->events;
    for (size_t i = 0; i < outcome->event_count; i++, event = event->next) {
        if (event->kind == EVENT_ENROLLED && strcmp(event->actor, ACTOR_WAITLIST) == 0) {
            cli_note("%s%s entered %s from the waitlist", dry_run ? "dry run: " : "",
                     event->student, event->section);
        }
    }
}

bool cli_has_drawn(const draft_t *draft)
{
    return draft->first && draft->first->kind == EVENT_LOTTERY_DRAWN;
}

static verdict_t decide_attempt(command_t *command, draft_t *draft)
{
    attempt_t *attempt = (attempt_t *)command;
    attempt->drew = cli_has_drawn(draft);
    return attempt->change->decide(draft, attempt->change->context);
}

static void finish_attempt(command_t *command, const outcome_t *outcome)
{
    attempt_t *attempt = (attempt_t *)command;
    const cli_change_t *change = attempt->change;
    if (attempt->drew) {
        cli_note("the lottery's closing time had passed, so it has now been drawn");
    }
    if (outcome->verdict != VERDICT_DONE) {
        note_problems(outcome->problems);
        return;
    }
    attempt->status = CLI_OK;
    if (change->success) {
        cli_note("%s%s", change->dry_run ? "dry run: " : "",
                 outcome->event_count ? change->success : "nothing to change");
    }
    if (change->report) {
        change->report(outcome, change->context);
    }
    note_problems(outcome->affected);
    note_promotions(outcome, change->dry_run);
}

static attempt_t attempt_of(const cli_change_t *change)
{
    command_t command = {.actor = cli_actor(),
                         .decide = decide_attempt,
                         .done = finish_attempt,
                         .dry_run = change->dry_run};
    return (attempt_t){.command = command, .change = change, .status = CLI_FAILED};
}

int cli_change(cli_t *cli, const cli_change_t *change)
{
    attempt_t attempt = attempt_of(change);
    store_error_t error;
    if (cli_store(cli) && store_run(cli->store, &attempt.command, &error) < 0) {
        return cli_fail("%s", error.text);
    }
    return attempt.status;
}

int cli_create(const char *location, const unsigned char *secret, const cli_change_t *change)
{
    attempt_t attempt = attempt_of(change);
    store_error_t error;
    if (store_create(location, secret, &attempt.command, &error) < 0) {
        return cli_fail("%s", error.text);
    }
    return attempt.status;
}

int cli_commit(cli_t *cli, cli_decide_t decide, void *context)
{
    return cli_change(cli, &(cli_change_t){.decide = decide, .context = context});
}

int cli_apply(cli_t *cli, cli_decide_t decide, const char *success)
{
    cli_change_t change = {.decide = decide,
                           .context = cli,
                           .success = success,
                           .dry_run = cli_option(cli, "dry-run") != NULL};
    return cli_change(cli, &change);
}
