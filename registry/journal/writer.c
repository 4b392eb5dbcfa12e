#include "registry/journal/writer.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "registry/journal/doubt.h"
#include "registry/journal/erasure.h"
#include "registry/journal/replay.h"
#include "registry/model/calendar.h"

typedef struct {
    writer_t *writer;
    committed_t *committed;
    bool same_journal;
} follower_t;

static void add_committed(writer_t *writer, committed_t *committed, event_t *first, event_t *last,
                          size_t count)
{
    assert(count > 0 && last->seq - first->seq + 1 == (int64_t)count);
    assert(!committed->last || first->seq == committed->last->seq + 1);
    *(committed->last ? &committed->last->next : &committed->first) = first;
    committed->last = last;
    committed->count += count;
    writer->outdated |= erasure_is_among(first, count);
    writer->seq = last->seq;
    writer->time = last->time;
}

/* Events cannot be taken back out of a term, so one that is ahead of the journal is thrown away. */
static int discard_term(writer_t *writer)
{
    term_destroy(writer->term);
    writer->term = NULL;
    writer->agenda = (agenda_t){0};
    return -1;
}

/* This follows a restore from a backup, or a failover to a standby that was behind. */
static int fail_diverged(writer_t *writer)
{
    writer->diverged = true;
    store_fail(writer->store, "the journal no longer holds events that were read from it");
    return discard_term(writer);
}

/* Replays only as far as was known, so that later events still reach the replicas by catch_up. */
static int reload_term(writer_t *writer)
{
    int64_t time;
    writer->term = replay_load(writer->store, writer->seq + 1, &time, NULL, NULL);
    if (!writer->term) {
        return -1;
    }
    return writer->term->seq == writer->seq && time == writer->time ? 0 : fail_diverged(writer);
}

int writer_open(writer_t *writer, store_t *store)
{
    int64_t time;
    term_t *term = replay_load(store, 0, &time, NULL, NULL);
    if (!term) {
        return -1;
    }
    *writer = (writer_t){
        .store = store,
        .term = term,
        .seq = term->seq,
        .time = time,
        .connections = store->connections,
    };
    return 0;
}

/* The first event is the last one known, read again to show that this is still the same journal. */
static int follow_event(void *context, const event_t *event)
{
    follower_t *follower = context;
    writer_t *writer = follower->writer;
    if (!follower->same_journal) {
        follower->same_journal = event->seq == writer->seq && event->time == writer->time;
        return !follower->same_journal;
    }
    event_t *copy = event_copy(event, follower->committed->pool);
    if (!copy) {
        return store_fail_memory(writer->store);
    }
    if (replay_apply(writer->store, writer->term, copy) < 0) {
        return -1;
    }
    add_committed(writer, follower->committed, copy, copy, 1);
    return 0;
}

static int catch_up(writer_t *writer, committed_t *committed)
{
    const int64_t seq = writer->seq, time = writer->time;
    /* Kept apart until the scan has succeeded, since `committed` is published whatever happens. */
    committed_t found = {.pool = committed->pool};
    follower_t follower = {writer, &found, false};
    int result =
        replay_scan(writer->store, &(store_query_t){.after = seq - 1}, follow_event, &follower);
    if (result >= 0 && !follower.same_journal) {
        return fail_diverged(writer);
    }
    if (result == 0 && term_link(writer->term) < 0) {
        result = store_fail_memory(writer->store);
    }
    if (result < 0) {
        /* What was read may end in the middle of a change. */
        writer->seq = seq;
        writer->time = time;
        return found.count > 0 ? discard_term(writer) : -1;
    }
    if (found.count > 0) {
        add_committed(writer, committed, found.first, found.last, found.count);
    }
    writer->connections = writer->store->connections;
    return 0;
}

int writer_follow(writer_t *writer, committed_t *committed)
{
    if (!writer->diverged && (writer->term || reload_term(writer) == 0) &&
        catch_up(writer, committed) == 0) {
        return 0;
    }
    /* Any other failure may pass. A journal that has diverged can only be taken as it now is. */
    if (!writer->diverged || writer_open(writer, writer->store) < 0) {
        return -1;
    }
    committed->restarted = true;
    return 0;
}

int writer_lock(writer_t *writer, committed_t *committed)
{
    store_t *store = writer->store;
    int64_t head;
    if (!writer->term || store->driver->lock(store, &head) < 0) {
        return -1;
    }
    /* After a reconnection the same head may belong to another journal. */
    if ((head != writer->seq || store->connections != writer->connections) &&
        catch_up(writer, committed) < 0) {
        store->driver->unlock(store);
        return -1;
    }
    return 0;
}

/* A replay reaches all that the state keeps of a student's text, with no list of where that is. */
void writer_refresh(writer_t *writer, committed_t *committed)
{
    if (!writer->outdated || !writer->term) {
        return;
    }
    int64_t time;
    term_t *term = replay_load(writer->store, writer->seq + 1, &time, NULL, NULL);
    if (!term || term->seq != writer->seq || time != writer->time) {
        term_destroy(term);
        return;
    }
    discard_term(writer);
    writer->term = term;
    writer->outdated = false;
    committed->rewritten = true;
}

int writer_check_zone(writer_t *writer)
{
    const char *zone = writer->term->settings->timezone;
    if (strcmp(zone, writer->zone) != 0) {
        if (store_accept_zone(writer->store, zone) < 0) {
            return -1;
        }
        snprintf(writer->zone, sizeof writer->zone, "%s", zone);
    }
    return 0;
}

static verdict_t run(draft_t *draft, command_t *command)
{
    const event_t *previous = draft->last;
    size_t count = draft->event_count;
    verdict_t verdict = draft_begin(draft, command->actor);
    if (verdict == VERDICT_DONE) {
        verdict = command->decide(command, draft);
    }
    outcome_t outcome = {.problems = draft->problems, .affected = draft->affected};
    if (verdict == VERDICT_DONE && draft_promote(draft) != VERDICT_DONE) {
        verdict = VERDICT_FAILED;
    }
    if (verdict == VERDICT_DONE) {
        outcome.events = previous ? previous->next : draft->first;
        outcome.event_count = draft->event_count - count;
    }
    outcome.verdict = verdict;
    outcome.status = verdict == VERDICT_FAILED ? OUTCOME_UNAVAILABLE : OUTCOME_DECIDED;
    command->outcome = outcome;
    return verdict;
}

static void run_on_copy(const draft_t *real, command_t *command)
{
    term_t *term = term_clone(real->term);
    if (!term) {
        command->outcome = outcome_failed(OUTCOME_UNAVAILABLE);
        return;
    }
    draft_t draft;
    draft_init(&draft, term, real->pool, real->now);
    run(&draft, command);
    term_destroy(term);
}

/* Returns the draft to how it was before a command, so that the rest of the batch survives it. */
static int undo(writer_t *writer, const draft_t *before)
{
    discard_term(writer);
    /* A term that is being created has no journal to replay. */
    if (writer->seq > 0) {
        if (reload_term(writer) < 0) {
            return -1;
        }
    } else if (!(writer->term = term_create(writer->store->secret))) {
        return store_fail_memory(writer->store);
    }
    writer->draft = *before;
    writer->draft.term = writer->term;
    if (before->last) {
        before->last->next = NULL;
    }
    for (const event_t *event = before->first; event; event = event->next) {
        if (replay_apply(writer->store, writer->term, event) < 0) {
            return -1;
        }
    }
    return term_link(writer->term) < 0 ? store_fail_memory(writer->store) : 0;
}

static int decide_one(writer_t *writer, command_t *command)
{
    const draft_t before = writer->draft;
    if (command->dry_run) {
        run_on_copy(&before, command);
        return 0;
    }
    verdict_t verdict = run(&writer->draft, command);
    bool emitted = writer->draft.event_count != before.event_count;
    if (verdict == VERDICT_FAILED || (verdict != VERDICT_DONE && emitted)) {
        return undo(writer, &before);
    }
    return 0;
}

int writer_decide(writer_t *writer, committed_t *committed, command_t *commands)
{
    assert(writer->term && writer->term->seq == writer->seq);
    int result = 0;
    writer->commands = commands;
    draft_init(&writer->draft, writer->term, committed->pool, calendar_now());
    if (draft_catch_up(&writer->draft, &writer->agenda) != VERDICT_DONE) {
        result = store_fail_memory(writer->store);
    }
    for (command_t *command = commands; command && result == 0; command = command->next) {
        result = decide_one(writer, command);
    }
    if (result == 0 && term_link(writer->term) < 0) {
        result = store_fail_memory(writer->store);
    }
    if (result < 0) {
        writer->store->driver->unlock(writer->store);
        return discard_term(writer);
    }
    return 0;
}

/* The number rises in the commit of the first event that needs it, and no sooner, so an older
 * release opens a term exactly as long as it can read all of it. */
static int raise_format(store_t *store, const event_t *events)
{
    int needed = store->format;
    for (const event_t *event = events; event && needed < FORMAT_NEWEST; event = event->next) {
        int format = format_of_event(event);
        needed = format > needed ? format : needed;
    }
    return needed > store->format ? store->driver->raise_format(store, needed) : 0;
}

static int append(store_t *store, event_t *events, mmpool_t *scratch)
{
    if (raise_format(store, events) < 0 || erasure_rewrite(store, events) < 0) {
        return -1;
    }
    for (const event_t *event = events; event; event = event->next) {
        journal_row_t row;
        if (row_from_event(store, event, scratch, &row) < 0 ||
            store->driver->append(store, &row) < 0) {
            return -1;
        }
        if (event->record) {
            mmpool_reset(scratch);
        }
    }
    return 0;
}

static commit_status_t store_draft(store_t *store, const draft_t *draft)
{
    commit_status_t status = COMMIT_FAILED;
    mmpool_t *scratch = mmpool_create();
    if ((scratch ? append(store, draft->first, scratch) : store_fail_memory(store)) < 0) {
        store->driver->unlock(store);
    } else {
        status = store->driver->commit(store);
    }
    /* Only a database server can be asked. A file's failed commit shows after a crash, if ever. */
    if (status == COMMIT_IN_DOUBT && store->driver->shared) {
        status = doubt_resolve(store, draft->first, scratch);
    }
    mmpool_destroy(scratch);
    return status;
}

/* "You have that seat already" and "the section is full" are answers too, and rest on events that
 * another writer may have left unconfirmed. */
static commit_status_t store_nothing(const writer_t *writer)
{
    store_t *store = writer->store;
    if (!writer->commands) {
        store->driver->unlock(store);
        return COMMIT_DONE;
    }
    return store->driver->commit(store);
}

/* The erasure stands whatever happens here, so a failure is only told to those who asked for it. */
static void purge(const writer_t *writer, mmpool_t *pool)
{
    store_t *store = writer->store;
    if (store->driver->purge(store) == 0) {
        return;
    }
    const char *cause = mmpool_strdup(pool, store->error.text);
    for (command_t *command = writer->commands; command; command = command->next) {
        if (erasure_is_among(command->outcome.events, command->outcome.event_count)) {
            command->outcome.unpurged = cause ? cause : "out of memory";
        }
    }
}

commit_status_t writer_commit(writer_t *writer, committed_t *committed)
{
    const draft_t *draft = &writer->draft;
    if (!draft->first) {
        return store_nothing(writer);
    }
    assert(draft->first->seq == writer->seq + 1 && draft->last->seq == writer->term->seq);
    commit_status_t status = store_draft(writer->store, draft);
    if (status == COMMIT_DONE) {
        add_committed(writer, committed, draft->first, draft->last, draft->event_count);
        if (erasure_is_among(draft->first, draft->event_count)) {
            purge(writer, committed->pool);
        }
    } else {
        discard_term(writer);
    }
    return status;
}
