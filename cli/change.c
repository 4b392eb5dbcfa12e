#include "cli/change.h"

#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/fields.h"
#include "registry/import/edit.h"
#include "registry/model/text.h"

typedef struct {
    command_t command;
    cli_t *cli;
    cli_change_t *change;
    int status;
    bool drew;
} attempt_t;

typedef struct {
    command_t command;
    verdict_t (*decide)(draft_t *draft, void *context);
    void *context;
    int status;
} creation_t;

/* Who the journal says gave the command: "cli:USER". Static. */
static const char *find_actor(void)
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

static verdict_t patch_from_operands(void *context, draft_t *draft, const record_type_t *type,
                                     void *record)
{
    const char *const *assignments = ((const cli_change_t *)context)->assignments;
    /* Times that come with a new zone are meant in that zone. */
    const char *zone = type == &settings_type ? fields_value(assignments, "timezone") : NULL;
    zone = zone ? zone : draft->term->settings->timezone;
    size_t count = 0;
    while (assignments[count]) {
        count++;
    }
    const char *error = NULL;
    int status = edit_record(type, record, assignments, count, zone, draft->pool, &error);
    return status < 0 ? draft_invalid(draft, "%s", error) : VERDICT_DONE;
}

static void note_problems(const problem_t *problem, const char *prefix)
{
    for (; problem; problem = problem->next) {
        if (problem->student) {
            cli_note("%saffects %s: %s", prefix, problem->student, problem->detail);
        } else if (problem->rule != RULE_NONE) {
            cli_note("%s: %s", rule_name(problem->rule), problem->detail);
        } else {
            cli_note("%s", problem->detail);
        }
    }
}

static void note_event(const office_order_t *order, const event_t *event, const char *prefix)
{
    office_effect_t effect = office_effect_of(event);
    if (effect == EFFECT_PROMOTED) {
        cli_note("%s%s entered %s from the waitlist", prefix, event->student, event->section);
    } else if (effect != EFFECT_NONE) {
        cli_note("%s%s %s %s", prefix, event->student,
                 effect == EFFECT_DROPPED ? "left" : "waits for", event->section);
    } else if (order->change && event->kind == EVENT_ENROLLED) {
        cli_note("%s%s entered %s", prefix, event->student, event->section);
    } else if (order->change && event->kind == EVENT_OVERRIDE_GRANTED) {
        cli_note("%soverrode %s for %s", prefix, event->name, event->section);
    } else if (event->kind == EVENT_WITHDRAWN) {
        cli_note("%s%s has a W in %s", prefix, event->student, event->section);
    }
}

void cli_warn(const warning_t *warnings)
{
    for (const warning_t *warning = warnings; warning; warning = warning->next) {
        if (warning->remedy) {
            cli_note("warning: %s; use 'millennium %s'", warning->text, warning->remedy);
        } else {
            cli_note("warning: %s", warning->text);
        }
    }
}

static int print_results(cli_change_t *change, const outcome_t *outcome)
{
    const office_order_t *order = &change->order;
    const char *prefix = order->dry_run ? "dry run: " : "";
    int status = change->listing.count ? listing_print(&change->listing) : CLI_OK;
    if (order->credential[0]) {
        status = cli_print_credential(order->credential, change->remedy);
    } else if (change->note) {
        cli_note("%s%s", prefix, change->note);
    } else if (outcome->event_count == 0 && (change->success || order->change)) {
        cli_note("%snothing to change", prefix);
    } else if (change->success) {
        cli_note("%s%s", prefix, change->success);
    }
    note_problems(outcome->affected, prefix);
    const event_t *event = outcome->events;
    for (size_t i = 0; i < outcome->event_count; i++, event = event->next) {
        note_event(order, event, prefix);
    }
    cli_warn(order->warnings);
    if (outcome->unpurged) {
        return cli_fail("the database's files may still hold the text, so run this again: %s",
                        outcome->unpurged);
    }
    return status;
}

static verdict_t decide_attempt(command_t *command, draft_t *draft)
{
    attempt_t *attempt = (attempt_t *)command;
    cli_change_t *change = attempt->change;

    /* With no server running at a lottery's closing time, the timed work that precedes this
     * command has drawn it, which is all that `lottery draw` asks for. */
    attempt->drew = draft->first && draft->first->kind == EVENT_LOTTERY_DRAWN;
    bool is_done =
        attempt->drew && change->order.action == &office_draw_lottery && !change->order.value;
    change->verdict = is_done ? VERDICT_DONE : office_decide(&change->order, draft);
    if (change->verdict == VERDICT_DONE && change->describe) {
        change->describe(attempt->cli, change, draft);
    }
    return change->verdict;
}

static void finish_attempt(command_t *command, const outcome_t *outcome)
{
    attempt_t *attempt = (attempt_t *)command;
    if (attempt->drew) {
        cli_note("the lottery's closing time had passed, so it has now been drawn");
    }
    if (outcome->verdict == VERDICT_DONE) {
        attempt->status = print_results(attempt->change, outcome);
    } else {
        note_problems(outcome->problems, "");
    }
}

int cli_change(cli_t *cli, cli_change_t *change)
{
    office_order_t *order = &change->order;
    order->action = cli->command->action;
    order->dry_run = cli_option(cli, "dry-run") != NULL;
    if (change->assignments) {
        if (fields_check(cli, (size_t)(change->assignments - cli->operands)) != CLI_OK) {
            return CLI_USAGE;
        }
        order->patch = patch_from_operands;
        order->context = change;
    }
    command_t command = {.actor = find_actor(),
                         .decide = decide_attempt,
                         .done = finish_attempt,
                         .dry_run = order->dry_run};
    attempt_t attempt = {.command = command, .cli = cli, .change = change, .status = CLI_FAILED};
    store_error_t error;
    if (cli_store(cli) && store_run(cli->store, &attempt.command, &error) < 0) {
        return cli_fail("%s", error.text);
    }
    return attempt.status;
}

int cli_order(cli_t *cli, office_order_t order, const char *success)
{
    return cli_change(cli, &(cli_change_t){.order = order, .success = success});
}

static verdict_t decide_creation(command_t *command, draft_t *draft)
{
    const creation_t *creation = (creation_t *)command;
    return creation->decide(draft, creation->context);
}

static void finish_creation(command_t *command, const outcome_t *outcome)
{
    if (outcome->verdict == VERDICT_DONE) {
        ((creation_t *)command)->status = CLI_OK;
    } else {
        note_problems(outcome->problems, "");
    }
}

int cli_create(const char *location, const unsigned char *secret,
               verdict_t (*decide)(draft_t *draft, void *context), void *context)
{
    command_t command = {.actor = find_actor(), .decide = decide_creation, .done = finish_creation};
    creation_t creation = {command, decide, context, CLI_FAILED};
    store_error_t error;
    if (store_create(location, secret, &creation.command, &error) < 0) {
        return cli_fail("%s", error.text);
    }
    return creation.status;
}
