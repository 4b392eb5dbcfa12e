#include <sodium.h>
#include <string.h>

#include "registry/rules/audit.h"
#include "tests/registry/rules/school.h"

static void schedule(const char *json)
{
    assert_ok(
        RUN(REGISTRAR, lottery_schedule(&draft, school_record(&lottery_type, NULL, "%s", json))));
}

/* Each letter of `sections` is one choice. */
static const char *rank(const char *student, const char *sections)
{
    choice_t choices[16];
    ballot_t ballot = {choices, strlen(sections), UNSET, UNSET};
    for (size_t i = 0; i < ballot.choice_count; i++) {
        choices[i] = (choice_t){*change_of((char[]){sections[i], '\0'}), UNSET};
    }
    return RUN(ACTOR_STUDENT, lottery_rank(&draft, student, &ballot));
}

static const char *sha256(const char *text)
{
    unsigned char hash[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(hash, (const unsigned char *)text, strlen(text));
    return sodium_bin2hex(mmpool_alloc(draft.pool, 65), 65, hash, sizeof hash);
}

static const char *ticket(const char *student)
{
    return sha256(mmpool_printf(draft.pool, "%s:%s", draft.term->lottery.seed, student));
}

static void ranking_has_a_window_and_replaces_the_race(void **state)
{
    (void)state;
    set_section("A", "{}");
    assert_string_equal(rank("s1", "A"), "not_open");
    schedule("{'opens_at':'2027-01-05','closes_at':'2027-01-06','max_choices':1}");
    assert_string_equal(rank("s1", "A"), "not_open");
    set_clock("2027-01-05");
    assert_string_equal(rank("s1", "AA"), "invalid_request");
    assert_ok(rank("s1", "A"));
    assert_string_equal(change("s2", "A"), "not_open:A");
    assert_string_equal(draft.term->lottery.seed, "");
    set_clock("2027-01-06");
    assert_string_equal(sha256(draft.term->lottery.seed), draft.term->lottery.seed_hash);
    assert_string_equal(roster_of("A"), "s1");
    assert_string_equal(rank("s2", "A"), "not_open");
    assert_string_equal(RUN(REGISTRAR, lottery_draw(&draft, NULL)), "no_lottery");
    assert_ok(change("s2", "A"));
}

static void the_order_reverses_each_round(void **state)
{
    (void)state;
    set_section("A", "{}");
    set_section("B", "{'capacity':1}");
    set_section("C", "{'capacity':0}");
    schedule("{}");
    assert_ok(rank("s1", "ACB"));
    assert_ok(rank("s2", "ACB"));
    assert_ok(RUN(REGISTRAR, lottery_draw(&draft, NULL)));
    bool s1_first = strcmp(ticket("s1"), ticket("s2")) < 0;
    assert_string_equal(roster_of("A"), s1_first ? "s1 s2" : "s2 s1");
    assert_string_equal(queue_of("C"), s1_first ? "s2 s1" : "s1 s2");
    assert_string_equal(roster_of("B"), s1_first ? "s2" : "s1");
    assert_string_equal(queue_of("B"), s1_first ? "s1" : "s2");
}

static void priority_groups_draw_first_under_the_same_rules(void **state)
{
    (void)state;
    set_section("A", "{'capacity':2}");
    set_student("s7", "{'groups':['juniors']}");
    set_student("s8", "{'groups':['seniors']}");
    set_student("s9", "{'groups':['seniors'],'hold':'Fees'}");
    schedule("{'priority':['seniors','juniors']}");
    for (int i = 1; i <= 9; i++) {
        assert_ok(rank(mmpool_printf(draft.pool, "s%d", i), "A"));
    }
    assert_ok(RUN(REGISTRAR, lottery_draw(&draft, NULL)));
    assert_string_equal(roster_of("A"), "s8 s7");
    assert_int_equal(term_section(draft.term, "A")->waiting, 6);
}

static void a_missed_section_replaces_its_fallback(void **state)
{
    (void)state;
    set_section("A", "{'course':'CS1','capacity':0}");
    set_section("B", "{'course':'CS1'}");
    schedule("{}");
    assert_ok(rank("s1", "AB"));
    assert_ok(RUN(REGISTRAR, lottery_draw(&draft, NULL)));
    assert_string_equal(timetable_of("s1"), "B");
    set_section("A", "{'capacity':1}");
    assert_string_equal(timetable_of("s1"), "A");
}

static const char *audit_journal(void)
{
    audit_t audit = {0};
    term_t *term = term_create(draft.term->secret);
    const char *fault = NULL;
    for (const event_t *event = draft.first; event && !fault; event = event->next) {
        fault = audit_event(&audit, term, event);
        assert_true(fault || term_apply(term, event) == APPLY_OK);
    }
    const char *unfinished = audit_finish(&audit);
    term_destroy(term);
    return fault ? fault : unfinished ? unfinished : "ok";
}

static void an_audit_catches_tampering(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1}");
    schedule("{}");
    assert_ok(rank("s1", "A"));
    assert_ok(rank("s2", "A"));
    event_t *before = draft.last;
    assert_ok(RUN(REGISTRAR, lottery_draw(&draft, NULL)));
    assert_ok(audit_journal());

    event_t *drawn = before->next;
    event_t *won = drawn->next->next;
    event_t honest = *won;
    won->student = "s3";
    assert_non_null(strstr(audit_journal(), "not what its seed draws"));
    won->student = honest.student;
    won->next = NULL;
    assert_non_null(strstr(audit_journal(), "middle of a lottery"));
    *won = honest;
    event_t *receipt = term_student(draft.term, "s1")->receipt;
    event_t *stored = won;
    while (stored->seq != receipt->seq) {
        stored = stored->next;
    }
    stored->name = "enough 1;";
    assert_non_null(strstr(audit_journal(), "not what its seed draws"));
    stored->name = receipt->name;
    event_t extra = {.kind = EVENT_ENROLLED, .student = "s5", .section = "A"};
    assert_int_equal(draft_emit(&draft, extra), VERDICT_DONE);
    assert_non_null(strstr(audit_journal(), "full section"));
    drawn->text = sha256("another seed");
    assert_non_null(strstr(audit_journal(), "published hash"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(ranking_has_a_window_and_replaces_the_race),
        school_test(the_order_reverses_each_round),
        school_test(priority_groups_draw_first_under_the_same_rules),
        school_test(a_missed_section_replaces_its_fallback),
        school_test(an_audit_catches_tampering),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
