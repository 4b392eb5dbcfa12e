/* 100,000 random commands in batches. A second term replays each batch from its stored form, and
 * the invariants are checked on it by brute force. MILLENNIUM_TEST_SEED picks another run. */
#include <stdlib.h>
#include <string.h>

#include "registry/rules/audit.h"
#include "registry/rules/judge.h"
#include "tests/registry/rules/random_commands.h"
#include "tests/registry/rules/school.h"

#define COMMANDS 100000

static term_t *replica;
static audit_t audit;
static size_t promotions, refusals;

static bool meets_on(const meeting_t *meeting, int32_t date)
{
    int32_t day = date - replica->settings->first_day;
    return (meeting->days >> day % 7 & 1) && date >= meeting->start_date &&
           date <= meeting->end_date && (!meeting->weeks || (meeting->weeks >> day / 7 & 1));
}

static bool clash(const section_spec_t *one, const section_spec_t *two)
{
    const meeting_t *a = one->meetings;
    const meeting_t *b = two->meetings;
    if (!a || !b || a->end <= b->start || b->end <= a->start) {
        return false;
    }
    int32_t date = a->start_date;
    while (date <= a->end_date && !(meets_on(a, date) && meets_on(b, date))) {
        date++;
    }
    return date <= a->end_date;
}

/* Only a registrar's edit or override may leave a section over capacity or a student in conflict,
 * so no new enrolment without an override may. */
static void check_enrolment(const event_t *event)
{
    const student_t *student = term_student(replica, event->student);
    const section_t *section = term_section(replica, event->section);
    if (student_enrollment(student, section)) {
        return;
    }
    int32_t taken = 0;
    int32_t capacity = 0;
    for (size_t i = 0; i < replica->catalog_count; i++) {
        const section_t *other = replica->catalog[i];
        if (other == section || sections_share_seats(section, other)) {
            taken += other->enrolled;
            capacity = other->spec->capacity > capacity ? other->spec->capacity : capacity;
        }
    }
    assert_true((taken < capacity && section->enrolled < section->spec->capacity) ||
                student_override(student, section, "section_full"));
    const enrollment_t *held;
    TAILQ_FOREACH (held, &student->enrollments, of_student) {
        assert_true(!clash(section->spec, held->section->spec) ||
                    student_override(student, section, "time_conflict") ||
                    student_override(student, held->section, "time_conflict"));
    }
}

static const waiter_t *oldest_eligible(void)
{
    const waiter_t *waiter;
    TAILQ_FOREACH (waiter, &replica->waiters, of_term) {
        problem_t *problems = NULL;
        if (judge_waiter(replica, waiter, draft.now, draft.pool, &problems) == VERDICT_DONE) {
            break;
        }
    }
    return waiter;
}

static bool starts_promotion(const event_t *previous, const event_t *event)
{
    return strcmp(event->actor, ACTOR_WAITLIST) == 0 && event->kind != EVENT_NOTICE &&
           (!previous || previous->kind == EVENT_NOTICE ||
            strcmp(previous->actor, ACTOR_WAITLIST) != 0);
}

static void replay(const event_t *previous, const event_t *event)
{
    event_t stored = *event;
    const char *detail;
    assert_int_equal(event_encode(event, draft.pool, &detail), 0);
    assert_int_equal(event_decode(&stored, detail, draft.pool), PARSE_OK);
    if (starts_promotion(previous, event)) {
        const waiter_t *due = oldest_eligible();
        assert_non_null(due);
        assert_string_equal(due->student->id, event->student);
        promotions++;
    }
    if (event->kind == EVENT_ENROLLED) {
        check_enrolment(event);
    }
    assert_null(audit_event(&audit, replica, &stored));
    assert_int_equal(term_apply(replica, &stored), APPLY_OK);
    assert_int_equal(term_link(replica), 0);
}

static void assert_same_seats(const term_t *a, const term_t *b)
{
    assert_int_equal(a->seq, b->seq);
    assert_int_equal(a->enrollment_count, b->enrollment_count);
    assert_int_equal(a->waiter_count, b->waiter_count);
    for (size_t i = 0; i < a->sections.count; i++) {
        const section_t *one = a->sections.items[i];
        const section_t *two = b->sections.items[i];
        assert_true(one->enrolled == two->enrolled && one->waiting == two->waiting);
    }
}

static void assert_same_state(const term_t *a, const term_t *b)
{
    char digests[2][TERM_DIGEST_SIZE];
    assert_int_equal(term_digest(a, digests[0]), 0);
    assert_int_equal(term_digest(b, digests[1]), 0);
    assert_string_equal(digests[0], digests[1]);
}

static void commit(void)
{
    const event_t *previous = NULL;
    for (const event_t *event = draft.first; event; previous = event, event = event->next) {
        replay(previous, event);
    }
    assert_null(oldest_eligible());
    assert_same_seats(replica, draft.term);
    if (random_below(200) == 0) {
        /* Carrying on with a clone shows that a clone behaves as its original does. */
        term_t *clone = term_clone(draft.term);
        assert_same_state(replica, draft.term);
        term_destroy(draft.term);
        draft.term = clone;
        agenda = (agenda_t){0};
    }
    mmpool_reset(draft.pool);
    draft_init(&draft, draft.term, draft.pool, draft.now + (int64_t)random_below(10) * 60000);
}

static void invariants_hold_after_every_commit(void **state)
{
    (void)state;
    const char *seed = getenv("MILLENNIUM_TEST_SEED");
    replica = term_create(draft.term->secret);
    random_school(seed ? strtoull(seed, NULL, 10) : 1);
    commit();
    for (int done = 0; done < COMMANDS;) {
        assert_int_equal(draft_catch_up(&draft, &agenda), VERDICT_DONE);
        for (unsigned left = 1 + random_below(8); left > 0; left--, done++) {
            refusals += strcmp(random_command(), "ok") != 0;
        }
        commit();
    }
    assert_same_state(replica, draft.term);
    print_message("%zu refusals, %zu promotions, %zu draws\n", refusals, promotions, audit.draws);
    assert_true(refusals > COMMANDS / 10 && promotions > COMMANDS / 100 && audit.draws > 10);
    assert_null(audit_finish(&audit));
    term_destroy(replica);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(invariants_hold_after_every_commit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
