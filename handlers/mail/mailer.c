/* One thing is under way at a time, and its end starts the next:
 *
 *     timer -> take (a command) -> deliver (an errand) -> settle (a command) -> timer
 *
 * A letter is settled only after the mail server has it, so none is lost. If the process dies
 * between the two, that one letter is sent again. */
#include "handlers/mail/mailer.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

#include "handlers/core/log.h"
#include "handlers/mail/compose.h"
#include "registry/model/access.h"
#include "registry/model/calendar.h"

#define THREADS 3
#define POLL_MS 250
#define FIRST_PAUSE_MS 1000
#define LONGEST_PAUSE_MS 60000

/* A server with no URL turns mail off only as it starts, so as not to vie with one that sends. */
#define NEVER_MS INT64_MAX

/* Of a letter's lease, what is kept back for recording the result. */
#define SETTLE_MS 30000

struct mailer {
    command_t command;
    mail_route_t route; /* its url is NULL if this server sends nothing */
    const char *site;
    int64_t gap_ms;
    mmpool_t *settings;
    crew_t *crew;
    atomic_bool stopping;
    _Atomic uint64_t sent, deferred, failed;

    /* The loop's own. */
    replica_t *replica;
    uv_timer_t timer; /* active exactly when nothing is under way */
    int64_t since;    /* the term's seq when this server read it */
    int64_t pause_ms; /* 0 unless the mail server is away */
    void (*stopped)(void *context);
    void *context;

    /* The letter in hand, from taking it until it is settled. */
    int64_t id;
    char code[ACCESS_CODE_SIZE];
    mmpool_t *pool;
    delivery_t delivery;
};

static void on_timer(uv_timer_t *timer);

static void on_closed(uv_handle_t *timer)
{
    const mailer_t *mailer = timer->data;
    mailer->stopped(mailer->context);
}

static void rest(mailer_t *mailer, int64_t milliseconds)
{
    if (mailer->stopping) {
        uv_close((uv_handle_t *)&mailer->timer, on_closed);
    } else {
        uv_timer_start(&mailer->timer, on_timer, (uint64_t)milliseconds, 0);
    }
}

static void submit(mailer_t *mailer, verdict_t (*decide)(command_t *, draft_t *),
                   void (*done)(command_t *, const outcome_t *))
{
    mailer->command = (command_t){.actor = ACTOR_MAIL, .decide = decide, .done = done};
    if (replica_submit(mailer->replica, &mailer->command) < 0) {
        rest(mailer, FIRST_PAUSE_MS);
    }
}

static verdict_t decide_switch(command_t *command, draft_t *draft)
{
    const mailer_t *mailer = (mailer_t *)command;
    return mailer->route.url ? mail_start(draft, mailer->since) : mail_stop(draft);
}

static void on_switched(command_t *command, const outcome_t *outcome)
{
    mailer_t *mailer = (mailer_t *)command;
    bool is_done = outcome->verdict == VERDICT_DONE;
    if (is_done && !mailer->route.url) {
        log_note("mail was on for this term, and is now off: MILLENNIUM_SMTP_URL is not set");
        rest(mailer, NEVER_MS);
    } else {
        rest(mailer, is_done ? 0 : FIRST_PAUSE_MS);
    }
}

static verdict_t decide_settle(command_t *command, draft_t *draft)
{
    const mailer_t *mailer = (mailer_t *)command;
    return mail_settle(draft, mailer->id, &mailer->delivery.report, mailer->code);
}

static void on_settled(command_t *command, const outcome_t *outcome)
{
    mailer_t *mailer = (mailer_t *)command;
    if (outcome->verdict != VERDICT_DONE) {
        rest(mailer, FIRST_PAUSE_MS);
        return;
    }
    mailer->id = 0;
    sodium_memzero(mailer->code, sizeof mailer->code);
    rest(mailer, mailer->pause_ms);
}

static void on_delivered(errand_t *errand)
{
    const delivery_t *delivery = (delivery_t *)errand;
    mailer_t *mailer = delivery->data;
    mail_result_t result = delivery->report.result;
    mmpool_reset(mailer->pool);
    mailer->sent += result == MAIL_SENT;
    mailer->failed += result == MAIL_REFUSED;
    mailer->deferred += result == MAIL_PUT_OFF || result == MAIL_SERVER_AWAY;
    if (result == MAIL_SERVER_AWAY) {
        if (!mailer->pause_ms && !mailer->stopping) {
            log_note("mail waits: %s", delivery->report.reason);
        }
        int64_t longer = mailer->pause_ms ? mailer->pause_ms * 2 : FIRST_PAUSE_MS;
        mailer->pause_ms = longer < LONGEST_PAUSE_MS ? longer : LONGEST_PAUSE_MS;
    } else if (mailer->pause_ms) {
        log_note("mail moves again");
        mailer->pause_ms = 0;
    }
    submit(mailer, decide_settle, on_settled);
}

static void give_up(mailer_t *mailer, mail_result_t result, const char *reason)
{
    mail_report_t *report = &mailer->delivery.report;
    report->result = result;
    (void)snprintf(report->reason, sizeof report->reason, "%s", reason);
    on_delivered(&mailer->delivery.errand);
}

static void deliver(mailer_t *mailer, const term_t *term, const letter_t *letter)
{
    delivery_t *delivery = &mailer->delivery;
    *delivery = (delivery_t){
        .errand = {.run = smtp_deliver, .done = on_delivered},
        .data = mailer,
        .route = &mailer->route,
        .abort = &mailer->stopping,
    };
    const student_t *student = letter->student;
    if (!mail_is_address(student->spec->email)) {
        give_up(mailer, MAIL_REFUSED, "the student's email is not one address");
        return;
    }
    if (letter_is_code(letter) && student->cancelled) {
        give_up(mailer, MAIL_REFUSED, "the student was cancelled before their code was sent");
        return;
    }
    access_new_code(mailer->code);
    delivery->to = mmpool_strdup(mailer->pool, student->spec->email);
    delivery->message =
        compose_letter(&mailer->route, term, letter, mailer->code, mailer->site, mailer->pool);
    int64_t left = letter_due(letter) - calendar_now();
    int64_t limit = (left < OUTBOX_LEASE_MS ? left : OUTBOX_LEASE_MS) - SETTLE_MS;
    if (!delivery->to || !delivery->message ||
        errand_start(&delivery->errand, mailer->crew, mailer->timer.loop, limit) < 0) {
        give_up(mailer, MAIL_SERVER_AWAY, "out of memory");
    }
}

static verdict_t decide_take(command_t *command, draft_t *draft)
{
    mailer_t *mailer = (mailer_t *)command;
    return mail_take(draft, mailer->gap_ms, &mailer->id);
}

static void on_taken(command_t *command, const outcome_t *outcome)
{
    mailer_t *mailer = (mailer_t *)command;
    bool is_done = outcome->verdict == VERDICT_DONE;
    const letter_t *letter =
        is_done && mailer->id ? outbox_find(&outcome->term->outbox, mailer->id) : NULL;
    if (letter) {
        deliver(mailer, outcome->term, letter);
    } else {
        mailer->id = 0;
        rest(mailer, is_done ? POLL_MS : FIRST_PAUSE_MS);
    }
}

static void on_timer(uv_timer_t *timer)
{
    mailer_t *mailer = timer->data;
    const term_t *term = replica_read(mailer->replica);
    int64_t now = calendar_now();
    if (mailer->id) {
        submit(mailer, decide_settle, on_settled);
    } else if (!term) {
        rest(mailer, FIRST_PAUSE_MS);
    } else if (!mailer->route.url && !term->outbox.on) {
        rest(mailer, NEVER_MS);
    } else if (!mailer->route.url || !term->outbox.on) {
        submit(mailer, decide_switch, on_switched);
    } else if (!outbox_next(&term->outbox, now)) {
        rest(mailer, POLL_MS);
    } else if (now < term->outbox.taken_at + mailer->gap_ms) {
        rest(mailer, term->outbox.taken_at + mailer->gap_ms - now);
    } else {
        submit(mailer, decide_take, on_taken);
    }
}

void mailer_start(mailer_t *mailer, uv_loop_t *loop, replica_t *replica)
{
    mailer->replica = replica;
    uv_timer_init(loop, &mailer->timer);
    mailer->timer.data = mailer;
    on_timer(&mailer->timer);
}

void mailer_stop(mailer_t *mailer, void (*stopped)(void *context), void *context)
{
    mailer->stopped = stopped;
    mailer->context = context;
    mailer->stopping = true;
    if (uv_is_active((uv_handle_t *)&mailer->timer)) {
        uv_timer_stop(&mailer->timer);
        if (mailer->id) {
            submit(mailer, decide_settle, on_settled);
        } else {
            rest(mailer, 0);
        }
    }
}

mailer_t *mailer_create(const mail_options_t *options, const char *ca_file, const char *site,
                        int64_t seq)
{
    mailer_t *mailer = calloc(1, sizeof *mailer);
    if (!mailer || !options->url) {
        return mailer;
    }
    mailer->site = site;
    mailer->since = seq;
    mailer->gap_ms = (60000 + options->rate - 1) / options->rate;
    mailer->settings = mmpool_create();
    mailer->pool = mmpool_create();
    mailer->crew = crew_create(THREADS);
    if (!mailer->settings || !mailer->pool || !mailer->crew ||
        mail_route_read(&mailer->route, options, ca_file, mailer->settings)) {
        mailer_destroy(mailer);
        return NULL;
    }
    return mailer;
}

void mailer_destroy(mailer_t *mailer)
{
    if (mailer) {
        crew_destroy(mailer->crew);
        mmpool_destroy(mailer->pool);
        mmpool_destroy(mailer->settings);
        free(mailer);
    }
}

const mail_route_t *mailer_route(const mailer_t *mailer)
{
    return mailer->route.url ? &mailer->route : NULL;
}

crew_t *mailer_crew(const mailer_t *mailer)
{
    return mailer->crew;
}

mailer_counts_t mailer_counts(const mailer_t *mailer)
{
    return (mailer_counts_t){mailer->sent, mailer->deferred, mailer->failed};
}
