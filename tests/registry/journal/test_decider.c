/* The test's thread plays two loops. */
#include <mmpool/check.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "registry/journal/replica.h"
#include "registry/rules/lottery.h"
#include "tests/registry/journal/campus.h"

#define PATIENCE_S 60

static decider_t *decider;
static replica_t *replicas[2];
static sem_t woken, entered, released;
static size_t events_seen, terms_seen;

/* Pumps whenever a replica is woken, until the condition holds. */
#define PUMP_UNTIL(condition)                                                                      \
    while (!(condition)) {                                                                         \
        await(&woken);                                                                             \
        replica_pump(replicas[0]);                                                                 \
        replica_pump(replicas[1]);                                                                 \
    }

static void await(sem_t *semaphore)
{
    const struct timespec deadline = {.tv_sec = time(NULL) + PATIENCE_S};
    assert_int_equal(sem_timedwait(semaphore, &deadline), 0);
}

static void wake(void *context)
{
    sem_post(context);
}

static void observe(void *context, term_t *term, const event_t *event)
{
    (void)context;
    if (event) {
        assert_int_equal(term->seq, event->seq);
    }
    ++*(event ? &events_seen : &terms_seen);
}

static int start(void **state)
{
    campus_founded(state);
    events_seen = terms_seen = 0;
    assert_false(sem_init(&woken, 0, 0) || sem_init(&entered, 0, 0) || sem_init(&released, 0, 0));
    assert_non_null(decider = decider_create(campus.location, &campus.error));
    for (size_t i = 0; i < 2; i++) {
        assert_non_null(replicas[i] = replica_create(decider));
        replica_attach(replicas[i],
                       &(replica_hooks_t){wake, i == 0 ? observe : NULL, &woken, false});
    }
    return decider_start(decider, NULL, &campus.error);
}

static void drain(void)
{
    PUMP_UNTIL(replica_outstanding(replicas[0]) + replica_outstanding(replicas[1]) == 0);
}

static void submit(errand_t *errand)
{
    assert_int_equal(replica_submit(replicas[0], &errand->command), 0);
}

static void pass_barrier(void)
{
    errand_t barrier = errand(NULL, 0, "A");
    assert_int_equal(replica_barrier(replicas[0], &barrier.command), 0);
    drain();
    assert_int_equal(barrier.status, OUTCOME_DECIDED);
}

/* Every test ends with both replicas equal to a replay of the journal. */
static int finish(void **state)
{
    const store_report_t report = campus_report(campus.location);
    for (size_t i = 0; i < 2; i++) {
        char digest[TERM_DIGEST_SIZE];
        assert_int_equal(term_digest(replica_read(replicas[i]), digest), 0);
        assert_string_equal(digest, report.digest);
        replica_detach(replicas[i]);
    }
    decider_destroy(decider);
    return campus_remove(state);
}

static verdict_t enrol_and_pause(command_t *command, draft_t *draft)
{
    verdict_t verdict = decide_enrol(command, draft);
    sem_post(&entered);
    sem_wait(&released);
    return verdict;
}

/* Until release, the decider has the lock and an uncommitted seat in "C", and commands queue. */
static void hold(void)
{
    static errand_t holder;
    holder = errand(enrol_and_pause, CAMPUS_STUDENTS - 1, "C");
    submit(&holder);
    await(&entered);
}

static void release(void)
{
    sem_post(&released);
    drain();
}

static int32_t enrolled(const char *section)
{
    return term_section(replica_read(replicas[0]), section)->enrolled;
}

static void a_queue_is_one_batch_in_arrival_order(void **state)
{
    errand_t errands[CAMPUS_STUDENTS];
    decider_stats_t stats;
    (void)state;
    hold();
    for (int i = 0; i < CAMPUS_STUDENTS; i++) {
        errands[i] = errand(decide_enrol, i, "A");
        assert_int_equal(replica_submit(replicas[i % 2], &errands[i].command), 0);
    }
    release();
    for (int i = 0; i < CAMPUS_STUDENTS; i++) {
        assert_int_equal(errands[i].calls, 1);
        assert_int_equal(errands[i].seated, i < CAMPUS_SEATS);
        assert_int_equal(errands[i].event_count, i < CAMPUS_SEATS);
        assert_string_equal(errands[i].code, i < CAMPUS_SEATS ? "" : "section_full");
    }
    decider_stats(decider, &stats);
    assert_int_equal(stats.batch_size.count, 2);
    assert_int_equal(stats.batch_size.sum, 1 + CAMPUS_STUDENTS);
    assert_int_equal(stats.events, 1 + CAMPUS_SEATS);
    assert_int_equal(events_seen, stats.events);
    assert_true(decider_is_ready(decider));
}

static void reads_and_barriers_pass_a_commit_and_do_not_see_it(void **state)
{
    errand_t barrier = errand(NULL, 0, "A");
    (void)state;
    hold();
    assert_int_equal(replica_barrier(replicas[0], &barrier.command), 0);
    PUMP_UNTIL(barrier.calls == 1);
    assert_int_equal(barrier.status, OUTCOME_DECIDED);
    assert_int_equal(enrolled("C"), 0);
    release();
    assert_int_equal(enrolled("C"), 1);
}

static verdict_t enrol_and_fail(command_t *command, draft_t *draft)
{
    decide_enrol(command, draft);
    return VERDICT_FAILED;
}

static void half_a_command_is_undone_and_its_neighbours_stand(void **state)
{
    errand_t errands[] = {errand(decide_half, 0, "A"),  errand(decide_enrol, 1, "A"),
                          errand(decide_half, 2, "A"),  errand(enrol_and_fail, 3, "A"),
                          errand(decide_enrol, 4, "A"), errand(decide_enrol, 5, "A")};
    errands[5].command.dry_run = true;
    (void)state;
    hold();
    for (size_t i = 0; i < 6; i++) {
        submit(&errands[i]);
    }
    release();
    for (size_t i = 0; i < 6; i++) {
        assert_int_equal(errands[i].seated, i == 1 || i == 4);
        assert_int_equal(errands[i].status, i == 3 ? OUTCOME_UNAVAILABLE : OUTCOME_DECIDED);
    }
    assert_string_equal(errands[2].code, "half");
    assert_int_equal(errands[5].event_count, 1);
    assert_int_equal(enrolled("A"), 2);
}

static void a_dry_run_holds_up_no_write_and_sees_those_before_it(void **state)
{
    errand_t trial = errand(enrol_and_pause, 0, "A");
    errand_t write = errand(decide_enrol, 1, "A");
    errand_t repeat = errand(decide_enrol, 1, "A");
    (void)state;
    trial.command.dry_run = repeat.command.dry_run = true;
    submit(&trial);
    await(&entered);
    submit(&write);
    PUMP_UNTIL(write.calls == 1);
    assert_true(write.seated && trial.calls == 0);
    submit(&repeat);
    release();
    assert_true(trial.event_count == 1 && !trial.seated);
    assert_true(repeat.status == OUTCOME_DECIDED && repeat.event_count == 0);
    assert_int_equal(enrolled("A"), 1);
}

static void a_refusal_falls_with_the_commit_that_it_rested_on(void **state)
{
    const bool postgres = store_is_url(campus.location);
    errand_t errands[CAMPUS_SEATS + 1];
    (void)state;
    campus_sql(postgres ? "ALTER TABLE journal ADD CONSTRAINT veto "
                          "CHECK (kind <> 'enrolled' OR section <> 'A')"
                        : "CREATE TRIGGER veto BEFORE INSERT ON journal WHEN new.section = 'A' "
                          "BEGIN SELECT raise(ABORT, 'veto'); END");
    hold();
    for (int i = 0; i <= CAMPUS_SEATS; i++) {
        errands[i] = errand(decide_enrol, i, "A");
        submit(&errands[i]);
    }
    release();
    for (int i = 0; i <= CAMPUS_SEATS; i++) {
        assert_int_equal(errands[i].status, OUTCOME_UNAVAILABLE);
        assert_string_equal(errands[i].code, "");
    }
    campus_sql(postgres ? "ALTER TABLE journal DROP CONSTRAINT veto" : "DROP TRIGGER veto");
    submit(&errands[CAMPUS_SEATS]);
    drain();
    assert_true(errands[CAMPUS_SEATS].seated);
    assert_int_equal(enrolled("A"), 1);
}

static void a_full_queue_refuses_at_once(void **state)
{
    errand_t *errands = test_calloc(DECIDER_QUEUE_LIMIT + 1, sizeof *errands);
    (void)state;
    hold();
    for (size_t i = 0; i <= DECIDER_QUEUE_LIMIT; i++) {
        errands[i] = errand(decide_enrol, 0, "A");
        assert_int_equal(replica_submit(replicas[0], &errands[i].command),
                         i < DECIDER_QUEUE_LIMIT ? 0 : -1);
    }
    release();
    assert_int_equal(errands[DECIDER_QUEUE_LIMIT - 1].calls, 1);
    assert_int_equal(errands[DECIDER_QUEUE_LIMIT].calls, 0);
    test_free(errands);
}

static void other_writers_are_followed_and_obeyed(void **state)
{
    errand_t late = errand(decide_enrol, CAMPUS_SEATS, "A");
    (void)state;
    campus_run(errand(decide_enrol, 0, "A"));
    PUMP_UNTIL(events_seen == 1);
    for (int i = 1; i < CAMPUS_SEATS - 1; i++) {
        campus_run(errand(decide_enrol, i, "A"));
        pass_barrier();
        assert_int_equal(enrolled("A"), i + 1);
    }
    campus_run(errand(decide_enrol, CAMPUS_SEATS - 1, "A"));
    submit(&late);
    drain();
    assert_string_equal(late.code, "section_full");
}

static void a_promotion_commits_with_the_drop(void **state)
{
    errand_t drop = errand(decide_drop, 0, "A");
    (void)state;
    for (int i = 0; i <= CAMPUS_SEATS; i++) {
        campus_run(errand(decide_wait, i, "A"));
    }
    submit(&drop);
    drain();
    assert_true(drop.event_count > 1);
    assert_int_equal(enrolled("A"), CAMPUS_SEATS);
    assert_int_equal(replica_read(replicas[1])->waiter_count, 0);
}

static verdict_t schedule_draw(command_t *command, draft_t *draft)
{
    (void)command;
    return lottery_schedule(draft,
                            &(lottery_spec_t){.closes_at = draft->now + 200, .max_choices = UNSET});
}

static void timed_work_needs_no_command(void **state)
{
    (void)state;
    assert_int_equal(campus_run(errand(schedule_draw, 0, "A")), VERDICT_DONE);
    PUMP_UNTIL(replica_read(replicas[0])->lottery.drawn_at > 0);
    assert_int_equal(campus_report(campus.location).draws, 1);
}

static void a_large_batch_arrives_as_a_whole_term(void **state)
{
    errand_t intake = errand(decide_admit, 0, "A");
    errand_t newcomer = errand(decide_enrol, 21000, "A");
    intake.count = 21000;
    (void)state;
    submit(&intake);
    drain();
    assert_true(terms_seen == 1 && events_seen == 0);
    submit(&newcomer);
    drain();
    assert_true(newcomer.seated);
}

static void a_journal_that_lost_its_end_is_believed(void **state)
{
    errand_t second = errand(decide_enrol, 1, "B");
    (void)state;
    campus_run(errand(decide_enrol, 0, "A"));
    pass_barrier();
    campus_sql(
        store_is_url(campus.location)
            ? "DELETE FROM journal WHERE kind = 'enrolled'; UPDATE millennium SET seq = seq - 1"
            : "DELETE FROM journal WHERE kind = 'enrolled'");
    PUMP_UNTIL(terms_seen == 1);
    assert_int_equal(enrolled("A"), 0);
    submit(&second);
    drain();
    assert_true(second.seated);
}

static _Thread_local bool starved;

static bool feed_others(size_t size, void *context)
{
    (void)size;
    (void)context;
    return !starved;
}

static void a_replica_out_of_memory_shows_nothing_and_then_carries_on(void **state)
{
    errand_t intake = errand(decide_admit, 0, "A");
    intake.count = 5000;
    (void)state;
    submit(&intake);
    mmpool_release_caches();
    starved = true;
    PUMP_UNTIL(replica_read(replicas[0]) == NULL);
    replica_pump(replicas[0]);
    starved = false;
    assert_int_equal(intake.calls, 0);
    while (sem_trywait(&woken) == 0) {
    }
    drain();
    assert_int_equal(events_seen, intake.count);
}

static int count_event(void *count, const event_t *event)
{
    (void)event;
    ++*(int *)count;
    return 0;
}

static void history_does_not_wait_for_the_decider(void **state)
{
    int count = 0;
    (void)state;
    hold();
    assert_int_equal(
        decider_scan(decider, &(store_query_t){.section = "C"}, count_event, &count, &campus.error),
        0);
    release();
    assert_int_equal(count, 1);
}

#define TEST(test) cmocka_unit_test_setup_teardown(test, start, finish)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_queue_is_one_batch_in_arrival_order),
        TEST(reads_and_barriers_pass_a_commit_and_do_not_see_it),
        TEST(half_a_command_is_undone_and_its_neighbours_stand),
        TEST(a_dry_run_holds_up_no_write_and_sees_those_before_it),
        TEST(a_refusal_falls_with_the_commit_that_it_rested_on),
        TEST(a_full_queue_refuses_at_once),
        TEST(other_writers_are_followed_and_obeyed),
        TEST(a_promotion_commits_with_the_drop),
        TEST(timed_work_needs_no_command),
        TEST(a_large_batch_arrives_as_a_whole_term),
        TEST(a_journal_that_lost_its_end_is_believed),
        TEST(a_replica_out_of_memory_shows_nothing_and_then_carries_on),
        TEST(history_does_not_wait_for_the_decider),
    };
    mmpool_set_gate(feed_others, NULL);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
