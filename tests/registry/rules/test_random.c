/* 100,000 random commands in batches. A second term replays each batch from its stored form, and
 * the invariants are checked on it by brute force. MILLENNIUM_TEST_SEED picks another run. */
#include <stdlib.h>
#include <string.h>

#include "registry/model/recap_text.h"
#include "registry/rules/audit.h"
#include "registry/rules/grade.h"
#include "registry/rules/judge.h"
#include "tests/registry/rules/random_commands.h"
#include "tests/registry/rules/school.h"

#define COMMANDS 100000

static term_t *replica;
static audit_t audit;
static size_t promotions, refusals;
static size_t broken[RULE_COUNT], kinds[EVENT_KIND_COUNT], new_labs;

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

/* The few expressions that random_commands.c writes, without their parser. */
static bool is_among(const student_t *student, const char *groups)
{
    bool a = strchr(groups, 'a') == groups && student_in_group(student, "a");
    bool b = strchr(groups, 'b') && student_in_group(student, "b");
    return strstr(groups, " and ") ? a && b : a || b;
}

static bool shares_label(const char *a, const char *b)
{
    return *a || *b ? strpbrk(a, "xy") && (strstr(a, b) || strstr(b, a)) && *b : true;
}

static void check_admission(const student_t *student, const section_t *section, int64_t now)
{
    const section_spec_t *spec = section->spec;
    const completion_t *done = student_completion(student, spec->course);
    assert_true(
        ((!*spec->allow || is_among(student, spec->allow)) && !is_among(student, spec->deny)) ||
        student_override(student, section, "restricted"));
    assert_true(!spec->consent || student_override(student, section, "consent"));
    assert_true(!spec->add_deadline || now < spec->add_deadline ||
                student_override(student, section, "deadline"));
    assert_true(!student_is_held(student) || student_override(student, section, "hold"));
    assert_true(!replica->settings->refuse_retakes || !done || grade_points(done->grade) == 0 ||
                spec->repeatable || section->course->sections->next_of_course ||
                student_override(student, section, "retake"));
    const enrollment_t *held;
    TAILQ_FOREACH (held, &student->enrollments, of_student) {
        const section_t *other = held->section;
        bool excluded = other->course != section->course &&
                        (strstr(spec->antirequisites, other->spec->course) ||
                         strstr(other->spec->antirequisites, spec->course));
        bool apart = other->course == section->course && !section_same_component(other, section) &&
                     !shares_label(spec->link, other->spec->link);
        assert_true(!excluded || student_override(student, section, "antirequisite") ||
                    student_override(student, other, "antirequisite"));
        assert_true(!apart || student_override(student, section, "link") ||
                    student_override(student, other, "link"));
    }
}

/* Queues stay in the order of their entries, and an override for one enrolment never outlives it.
 */
static void check_queues_and_overrides(void)
{
    for (size_t i = 0; i < replica->catalog_count; i++) {
        int32_t any_lab = 0;
        const place_t *place;
        TAILQ_FOREACH (place, &replica->catalog[i]->queue, of_section) {
            const place_t *next = TAILQ_NEXT(place, of_section);
            assert_true(!next || next->seq > place->seq);
            any_lab += place->waiter->any_lab;
        }
        assert_int_equal(any_lab, replica->catalog[i]->waiting_any_lab);
    }
    for (size_t i = 0; i < replica->students.count; i++) {
        const student_t *student = replica->students.items[i];
        for (const override_t *override = student->overrides; override; override = override->next) {
            assert_true(!override->grant.number || student_enrollment(student, override->section) ||
                        student_waiter(student, override->section));
        }
    }
}

/* No queue grows past its capacity. An entry that replaces another takes the room that it left. */
static void check_entry(const event_t *previous, const event_t *event)
{
    bool replaces = previous && previous->kind == EVENT_UNWAITLISTED &&
                    strcmp(previous->student, event->student) == 0;
    const change_t *change = event->record;
    for (size_t i = 0; i < change->add_count; i++) {
        const section_t *section = term_section(replica, change->add[i].section);
        int32_t capacity = section->spec->waitlist_capacity;
        assert_true(capacity == UNSET || replaces || section->waiting < capacity ||
                    student_waiter(term_student(replica, event->student), section));
    }
    new_labs += (event->number & WAIT_NEW_LAB) != 0;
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
    check_admission(student, section, event->time);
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
    return strcmp(event->actor, ACTOR_WAITLIST) == 0 &&
           (event->kind == EVENT_DROPPED || event->kind == EVENT_ENROLLED) &&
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
    } else if (event->kind == EVENT_WAITLISTED) {
        check_entry(previous, event);
    }
    kinds[event->kind]++;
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

static int read_piece(void *term, const char *piece)
{
    return recap_text_read(term, piece) < 0;
}

/* What a restart would load. The replica has applied every event, and so judges it. */
static term_t *through_recap(const term_t *term)
{
    char digests[2][TERM_DIGEST_SIZE];
    term_t *copy = term_create(term->secret);
    assert_true(recap_text_write(term, 1 + (size_t)term->seq % 4000, read_piece, copy) > 0);
    assert_same_seats(replica, copy);
    assert_same_state(replica, copy);
    assert_int_equal(recap_text_digest(replica, digests[0]), 0);
    assert_int_equal(recap_text_digest(copy, digests[1]), 0);
    assert_string_equal(digests[0], digests[1]);
    return copy;
}

static void commit(void)
{
    const event_t *previous = NULL;
    for (const event_t *event = draft.first; event; previous = event, event = event->next) {
        replay(previous, event);
    }
    assert_null(oldest_eligible());
    check_queues_and_overrides();
    assert_same_seats(replica, draft.term);
    if (random_below(200) == 0) {
        /* Carrying on with a copy shows that it behaves as its original does. */
        term_t *clone = draft.term->seq % 2 ? term_clone(draft.term) : through_recap(draft.term);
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
            for (const problem_t *problem = draft.problems; problem; problem = problem->next) {
                broken[__builtin_ctz(problem->rule | 1U << (RULE_COUNT - 1))] +=
                    problem->rule != RULE_NONE;
            }
        }
        commit();
    }
    assert_same_state(replica, draft.term);
    print_message("%zu refusals, %zu promotions, %zu draws\n", refusals, promotions, audit.draws);
    assert_true(refusals > COMMANDS / 10 && promotions > COMMANDS / 100 && audit.draws > 10);
    for (size_t i = 0; i < RULE_COUNT; i++) {
        assert_true(broken[i] > 10);
    }
    assert_true(kinds[EVENT_WITHDRAWN] > 10 && kinds[EVENT_CONSENT_DECLINED] > 10 &&
                kinds[EVENT_CONSENT_CLOSED] > 10);
    print_message("%zu withdrawals, %zu changes of lab\n", kinds[EVENT_WITHDRAWN], new_labs);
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
