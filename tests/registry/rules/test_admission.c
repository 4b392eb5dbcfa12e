/* Who may take a section. */
#include "registry/rules/consent.h"
#include "registry/rules/judge.h"
#include "registry/rules/recheck.h"
#include "tests/registry/rules/school.h"

static void complete(const char *student, const char *course, const char *grade)
{
    assert_ok(RUN(REGISTRAR, student_complete(&draft, student, course, grade)));
}

static bool includes(const char *text, const char *groups)
{
    const audience_t *audience;
    assert_true(audience_is_valid(text));
    assert_int_equal(audience_parse(text, draft.pool, &audience), 0);
    return audience_includes(audience,
                             school_record(&student_type, NULL, "{'groups':[%s]}", groups));
}

static void audiences_join_groups(void **state)
{
    (void)state;
    assert_true(includes("nursing or midwifery", "'Midwifery'"));
    assert_false(includes("nursing or midwifery", "'law'"));
    assert_true(includes("a or b and c", "'a'"));
    assert_false(includes("(a OR b) AND c", "'a'"));
    assert_true(includes("[a, b] & Year 2", "'b','year 2'"));
    assert_true(includes("R&D|orchestra", "'r&d'"));
    assert_true(includes("\"Arts and Sciences\" and 二年级", "'arts and sciences','二年级'"));
    const char *bad[] = {"a or",
                         "and a",
                         "(a",
                         "a)",
                         "a (b)",
                         "()",
                         " ",
                         "\"a",
                         "a,,b",
                         "(a]",
                         "(((((((((((((((((a)))))))))))))))))"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        assert_false(audience_is_valid(bad[i]));
    }
}

static void allow_and_deny_bind_students_and_staff(void **state)
{
    (void)state;
    set_section("A", "{'allow':'nursing or midwifery','deny':'first and nursing'}");
    set_student("s1", "{'groups':['midwifery','first']}");
    set_student("s2", "{'groups':['nursing','first']}");
    assert_ok(change("s1", "A"));
    assert_string_equal(change("s2", "A"), "restricted:A");
    assert_int_equal(draft.problems->message->id, MESSAGE_RESTRICTED_DENY);
    assert_string_equal(
        RUN(REGISTRAR, change_make(&draft, "s3", change_of("A"), &(authority_t){0})),
        "restricted:A");
    assert_int_equal(draft.problems->message->id, MESSAGE_RESTRICTED_ALLOW);
    section_spec_t spec = *term_section(draft.term, "A")->spec;
    spec.allow = "nursing or";
    assert_string_equal(RUN(REGISTRAR, section_put(&draft, &spec)), "invalid_request");
}

static void a_waiter_enters_on_joining_the_group(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0}");
    assert_ok(wait_for("s1", "A"));
    set_section("A", "{'capacity':1,'allow':'x'}");
    assert_string_equal(queue_of("A"), "s1");
    set_student("s1", "{'groups':['x']}");
    assert_string_equal(roster_of("A"), "s1");
}

static void consent_is_asked_for_and_answered(void **state)
{
    (void)state;
    set_section("A", "{'consent':true}");
    set_section("B", "{}");
    assert_string_equal(change("s1", "A"), "consent:A");
    assert_string_equal(RUN(ACTOR_STUDENT, consent_ask(&draft, "s1", "B", NULL)),
                        "consent_request:B");
    assert_string_equal(RUN(REGISTRAR, consent_answer(&draft, "s1", "A", true, NULL)),
                        "no_request");
    assert_ok(RUN(ACTOR_STUDENT, consent_ask(&draft, "s1", "A", "Please")));
    assert_ok(RUN(REGISTRAR, consent_answer(&draft, "s1", "A", false, "Audition first.")));
    assert_string_equal(change("s1", "A"), "consent:A");
    assert_int_equal(draft.problems->message->id, MESSAGE_CONSENT_DECLINED);
    assert_ok(RUN(ACTOR_STUDENT, consent_ask(&draft, "s1", "A", "I have")));
    assert_ok(RUN(REGISTRAR, consent_answer(&draft, "s1", "A", true, NULL)));
    assert_null(term_student(draft.term, "s1")->requests);
    assert_ok(change("s1", "A"));
}

static void antirequisites_exclude_in_either_order(void **state)
{
    (void)state;
    set_section("A", "{'course':'MA101','antirequisites':'ma 101, MA-110 or MA120.'}");
    set_section("B", "{'course':'MA110'}");
    assert_string_equal(change("s1", "A B"), "antirequisite:B");
    assert_ok(change("s1", "A"));
    assert_string_equal(change("s1", "B"), "antirequisite:B");
    assert_ok(change("s1", "B -A"));
    assert_string_equal(change("s1", "A"), "antirequisite:A");
    complete("s2", "MA120", "F");
    complete("s3", "MA120", "C");
    complete("s4", "MA120", "IP");
    assert_ok(change("s2", "A"));
    assert_string_equal(change("s3", "A"), "antirequisite:A");
    set_term("{'count_in_progress':true}");
    assert_string_equal(change("s4", "A"), "antirequisite:A");
}

static void retaking_is_refused_only_by_the_setting(void **state)
{
    (void)state;
    set_section("A", "{}");
    set_section("B", "{'repeatable':true}");
    set_section("B2", "{'course':'B','component':'lab'}");
    complete("s1", "A", "B");
    complete("s2", "A", "B");
    complete("s2", "B", "A");
    complete("s3", "A", "F");
    assert_ok(change("s1", "A"));
    set_term("{'refuse_retakes':true}");
    assert_string_equal(change("s2", "A"), "retake:A");
    assert_ok(change("s2", "B B2"));
    assert_ok(change("s3", "A"));
}

static void set_linked_course(void)
{
    set_section("A", "{'course':'C','link':'a'}");
    set_section("B", "{'course':'C','link':'b'}");
    set_section("O", "{'course':'C','link':'online'}");
    set_section("A1", "{'course':'C','component':'lab','link':'A'}");
    set_section("AB", "{'course':'C','component':'lab','link':'a; b'}");
}

static void a_lecture_takes_only_its_own_labs(void **state)
{
    (void)state;
    set_linked_course();
    assert_string_equal(change("s1", "A"), "corequisite:A");
    assert_string_equal(change("s1", "B A1"), "link:A1");
    assert_string_equal(change("s1", "O A1"), "link:A1");
    assert_ok(change("s1", "O"));
    assert_ok(change("s2", "A A1"));
    assert_string_equal(change("s2", "B -A"), "link:B");
    assert_string_equal(change("s2", "-A1"), "corequisite:A");
    assert_ok(change("s2", "AB -A1"));
    assert_ok(change("s2", "B -A"));
}

static void a_cancelled_lecture_leaves_no_lab_to_take_alone(void **state)
{
    (void)state;
    set_linked_course();
    assert_ok(RUN(REGISTRAR, section_cancel(&draft, "A", NULL)));
    assert_string_equal(change("s1", "A1"), "link:A1");
    assert_string_equal(change("s1", "AB"), "corequisite:AB");
    assert_ok(change("s1", "B AB"));

    set_section("D", "{}");
    set_section("D1", "{'course':'D','component':'lab'}");
    assert_ok(RUN(REGISTRAR, section_cancel(&draft, "D", NULL)));
    assert_string_equal(change("s2", "D1"), "link:D1");
    set_section("D2", "{'course':'D'}");
    assert_ok(change("s2", "D1 D2"));
    assert_ok(RUN(REGISTRAR, section_cancel(&draft, "D1", NULL)));
    assert_ok(change("s3", "D2"));
}

static void a_lecture_cancelled_by_release_1_is_not_missed(void **state)
{
    (void)state;
    set_section("D", "{}");
    set_section("D1", "{'course':'D','component':'lab'}");
    event_t cancelled = {.kind = EVENT_SECTION_CANCELLED, .section = "D"};
    assert_ok(RUN(REGISTRAR, draft_emit(&draft, cancelled)));
    assert_ok(change("s1", "D1"));
}

static void a_block_has_a_most_and_a_least(void **state)
{
    (void)state;
    set_section("A", "{'block':'art'}");
    set_section("A1", "{'course':'A','component':'lab','block':'art'}");
    set_section("B", "{'block':'ART'}");
    set_section("C", "{'block':'upper','allow':'senior'}");
    assert_ok(change("s2", "A A1 B"));
    set_term("{'blocks':[{'name':'Art','least':1,'most':1},{'name':'upper','least':1}]}");
    const student_t *student = term_student(draft.term, "s1");
    assert_true(student_is_short(student, &draft.term->blocks[0]));
    assert_false(student_is_short(student, &draft.term->blocks[1]));
    assert_string_equal(change("s1", "A A1 B"), "block:B");
    assert_ok(change("s1", "A A1"));
    assert_false(student_is_short(student, &draft.term->blocks[0]));
    assert_string_equal(change("s1", "B"), "block:B");
    assert_ok(change("s1", "B -A -A1"));
    set_section("D", "{'block':'art'}");
    assert_ok(change("s2", "D -B"));
}

static void the_draw_keeps_to_a_blocks_most(void **state)
{
    (void)state;
    set_term("{'blocks':[{'name':'art','most':1}]}");
    set_section("A", "{'block':'art'}");
    set_section("B", "{'block':'art'}");
    set_section("C", "{'capacity':0,'waitlist_capacity':0}");
    assert_ok(RUN(REGISTRAR, lottery_schedule(&draft, school_record(&lottery_type, NULL, "{}"))));
    const choice_t choices[] = {
        {*change_of("C"), UNSET}, {*change_of("B"), UNSET}, {*change_of("A"), UNSET}};
    assert_ok(
        RUN(ACTOR_STUDENT, lottery_rank(&draft, "s1", &(ballot_t){choices, 3, UNSET, UNSET})));
    assert_ok(RUN(REGISTRAR, lottery_draw(&draft, NULL)));
    assert_string_equal(timetable_of("s1"), "B");
    assert_string_equal(queue_of("C"), "");
}

static void a_course_in_progress_counts_until_it_is_failed(void **state)
{
    (void)state;
    set_section("A", "{'prerequisites':'CS101 >= A-','capacity':2}");
    set_section("A1", "{'course':'A','component':'lab'}");
    complete("s1", "CS101", "IP");
    complete("s2", "CS101", "A");
    assert_string_equal(change("s1", "A A1"), "prerequisite:A");
    set_term("{'count_in_progress':true}");
    assert_ok(change("s1", "A A1"));
    authority_t dean = {RULE_PREREQUISITE, "Placed", false};
    assert_ok(RUN(REGISTRAR, change_make(&draft, "s3", change_of("A A1"), &dean)));
    assert_ok(wait_for("s2", "A A1"));
    complete("s1", "CS101", "B");
    const enrollment_t *held = TAILQ_FIRST(&term_student(draft.term, "s1")->enrollments);
    assert_string_equal(recheck_reason(draft.term, held, draft.pool),
                        "needs CS101 >= A-; CS101: B");
    assert_ok(RUN(REGISTRAR, recheck_drop(&draft)));
    assert_string_equal(timetable_of("s1"), "");
    assert_string_equal(roster_of("A"), "s3 s2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(audiences_join_groups),
        school_test(allow_and_deny_bind_students_and_staff),
        school_test(a_waiter_enters_on_joining_the_group),
        school_test(consent_is_asked_for_and_answered),
        school_test(antirequisites_exclude_in_either_order),
        school_test(retaking_is_refused_only_by_the_setting),
        school_test(a_lecture_takes_only_its_own_labs),
        school_test(a_cancelled_lecture_leaves_no_lab_to_take_alone),
        school_test(a_lecture_cancelled_by_release_1_is_not_missed),
        school_test(a_block_has_a_most_and_a_least),
        school_test(the_draw_keeps_to_a_blocks_most),
        school_test(a_course_in_progress_counts_until_it_is_failed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
