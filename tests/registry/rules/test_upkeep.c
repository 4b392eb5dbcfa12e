/* Deadlines, and what becomes of overrides and waitlist entries as the term goes on. */
#include <string.h>

#include "tests/registry/rules/school.h"

static const char *withdraw(const char *student, const char *text)
{
    return RUN(ACTOR_STUDENT, change_withdraw(&draft, student, change_of(text), NULL));
}

static const char *wait_any(const char *student, const char *text)
{
    return RUN(ACTOR_STUDENT, waitlist_join_any_lab(&draft, student, change_of(text), NULL));
}

static const char *let(const char *student, const char *text, rule_set_t rules)
{
    return RUN(REGISTRAR,
               change_make(&draft, student, change_of(text), &(authority_t){rules, "Dean", false}));
}

static const char *last_notice(const char *student)
{
    const char *name = term_student(draft.term, student)->notices->event.name;
    return mmpool_strndup(draft.pool, name, strcspn(name, " "));
}

static void deadlines_count_from_the_first_meeting(void **state)
{
    (void)state;
    set_section("A", "{'meetings':[{'days':['mon','wed'],'start':'09:00','end':'10:00'}]}");
    set_section("B", "{'meetings':[{'days':['tue'],'start_date':'2027-03-08'}]}");
    set_section("C", "{'add_deadline':'2027-01-05T00:00'}");
    set_term(
        "{'first_day':'2027-01-11','add_days':2,'drop_days':7,'holidays':[{'date':'2027-01-11'}]}");
    set_clock("2027-01-15 23:59");
    assert_ok(change("s1", "A"));
    assert_string_equal(change("s1", "C"), "deadline:C");
    set_clock("2027-01-16 00:00");
    assert_string_equal(change("s2", "A"), "deadline:A");
    assert_string_equal(let("s2", "A", 0), "deadline:A");
    assert_ok(let("s2", "A", RULE_DEADLINE));
    set_clock("2027-01-20 23:59");
    assert_ok(change("s1", "-A"));
    set_clock("2027-03-11 23:59");
    assert_string_equal(change("s2", "-A"), "deadline:A");
    assert_ok(change("s2", "B"));
}

static void after_the_drop_deadline_a_student_can_only_withdraw(void **state)
{
    (void)state;
    set_term("{'drop_deadline':'2027-01-10T00:00'}");
    set_section(
        "A",
        "{'capacity':2,'drop_deadline':'2027-02-01T00:00','withdraw_deadline':'2027-03-01T00:00'}");
    set_section("B", "{}");
    assert_ok(change("s1", "A B"));
    assert_ok(change("s2", "A"));
    assert_ok(wait_for("s3", "A"));
    set_clock("2027-01-20 00:00");
    assert_string_equal(withdraw("s1", "-A"), "not_open:A");
    assert_string_equal(withdraw("s1", "-B"), "not_open:B");
    set_clock("2027-02-01 00:00");
    assert_string_equal(change("s1", "-A"), "deadline:A");
    assert_ok(withdraw("s1", "-A"));
    assert_string_equal(roster_of("A"), "s2 s3");
    assert_int_equal(term_student(draft.term, "s1")->withdrawals->event.number, 300);
    set_clock("2027-03-01 00:00");
    assert_string_equal(withdraw("s2", "-A"), "deadline:A");
    set_term("{'withdraw_deadline':'2027-04-01T00:00'}");
    assert_ok(withdraw("s1", "-B"));
    assert_ok(let("s1", "A", RULE_SECTION_FULL));
    assert_null(
        marks_find(term_student(draft.term, "s1")->withdrawals, term_section(draft.term, "A")));
}

static void a_waitlist_ends_at_the_add_deadline(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0,'add_deadline':'2027-01-20T17:00'}");
    set_section("B", "{'capacity':0}");
    assert_ok(wait_for("s1", "A"));
    assert_ok(wait_for("s2", "A"));
    assert_ok(wait_for("s3", "B"));
    assert_ok(RUN(REGISTRAR, override_grant(&draft, "s2", "A", "deadline", "Ill")));
    assert_int_equal(agenda_due(&agenda, draft.term),
                     calendar_parse_instant("UTC", "2027-01-20T22:00"));
    set_clock("2027-01-20 17:00");
    assert_string_equal(queue_of("A"), "s2");
    assert_string_equal(last_notice("s1"), "unwaitlisted");
    set_section("B", "{'capacity':1,'add_deadline':'2027-01-01T00:00'}");
    assert_string_equal(queue_of("B"), "");
    assert_string_equal(roster_of("B"), "");
}

static void an_override_for_one_enrolment_is_used_up(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0}");
    assert_ok(wait_for("s2", "A"));
    assert_ok(let("s1", "A", RULE_SECTION_FULL));
    assert_ok(change("s1", "-A"));
    assert_null(term_student(draft.term, "s1")->overrides);
    assert_string_equal(change("s1", "A"), "section_full:A");

    assert_ok(RUN(REGISTRAR, override_grant(&draft, "s3", "A", "section_full", "Standing")));
    assert_ok(change("s3", "A"));
    assert_ok(change("s3", "-A"));
    assert_ok(change("s3", "A"));
}

static void an_override_for_an_entry_ends_with_it(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0,'prerequisites':'CS101'}");
    authority_t dean = {RULE_PREREQUISITE, "Placed", false};
    assert_ok(RUN(REGISTRAR, waitlist_join(&draft, "s1", change_of("A"), &dean)));
    assert_ok(RUN(REGISTRAR, waitlist_join(&draft, "s2", change_of("A"), &dean)));
    assert_ok(RUN(ACTOR_STUDENT, waitlist_leave(&draft, "s1", "A")));
    set_section("A", "{'capacity':5}");
    assert_string_equal(roster_of("A"), "s2");
    assert_string_equal(change("s1", "A"), "prerequisite:A");
}

static void an_override_of_a_hold_covers_no_later_one(void **state)
{
    (void)state;
    set_section("A", "{}");
    set_student("s1", "{'hold':'Fees','named_holds':[{'name':'library','reason':'A book'}]}");
    assert_string_equal(change("s1", "A"), "hold:A hold:A");
    assert_ok(RUN(REGISTRAR, override_grant(&draft, "s1", "A", "hold", "Will pay")));
    set_student("s1", "{'name':'Ann','named_holds':[]}");
    assert_ok(change("s1", "A"));
    assert_ok(change("s1", "-A"));
    set_student("s1", "{'named_holds':[{'name':'dean','reason':'Suspended'}]}");
    assert_string_equal(draft.affected->student, "s1");
    assert_string_equal(change("s1", "A"), "hold:A hold:A");
}

static void taking_another_section_makes_the_entry_a_swap(void **state)
{
    (void)state;
    set_section("A", "{'course':'C','capacity':0}");
    set_section("B", "{'course':'C'}");
    assert_ok(wait_for("s1", "A"));
    assert_ok(wait_for("s2", "A"));
    assert_ok(change("s1", "B"));
    assert_string_equal(last_notice("s1"), "waitlisted");
    assert_string_equal(queue_of("A"), "s1 s2");
    set_section("A", "{'capacity':1}");
    assert_string_equal(timetable_of("s1"), "A");
}

static void dropping_a_course_does_not_enrol_in_it_again(void **state)
{
    (void)state;
    set_section("A", "{'course':'C','capacity':1}");
    set_section("B", "{'course':'C','capacity':1}");
    assert_ok(change("s1", "A"));
    assert_ok(change("s2", "B"));
    assert_ok(wait_for("s1", "B -A"));
    assert_ok(wait_for("s2", "A -B"));
    assert_ok(change("s1", "-A"));
    assert_string_equal(timetable_of("s2"), "A");
    assert_string_equal(timetable_of("s1"), "");
    assert_string_equal(queue_of("B"), "");
    assert_string_equal(last_notice("s1"), "unwaitlisted");
}

static void set_lecture_with_labs(int seats)
{
    set_section("A", "{'course':'C','capacity':%d}", seats);
    set_section("L1", "{'course':'C','component':'lab','capacity':1,'meetings':[{'days':['mon'],'"
                      "start':'09:00','end':'10:00'}]}");
    set_section("L2", "{'course':'C','component':'lab','capacity':1}");
}

static void any_lab_that_fits_will_do(void **state)
{
    (void)state;
    set_lecture_with_labs(9);
    set_section("M", "{'meetings':[{'days':['mon'],'start':'09:00','end':'10:00'}]}");
    assert_ok(change("s1", "M"));
    assert_ok(change("s3", "M"));
    assert_ok(wait_any("s1", "A"));
    assert_string_equal(timetable_of("s1"), "M A L2");
    assert_ok(wait_any("s2", "A"));
    assert_ok(wait_any("s3", "A"));
    assert_ok(wait_any("s4", "A"));
    assert_string_equal(queue_of("A"), "s3 s4");
    assert_string_equal(queue_of("L1"), "");
    assert_ok(change("s2", "-A -L1"));
    assert_string_equal(timetable_of("s4"), "A L1");
    set_section("L2", "{'capacity':2}");
    assert_string_equal(timetable_of("s3"), "M A L2");

    assert_ok(RUN(REGISTRAR, section_cancel(&draft, "L2", NULL)));
    assert_ok(change("s5", "M"));
    assert_string_equal(wait_any("s5", "A"), "corequisite:A");
    assert_int_equal(draft.problems->message->id, MESSAGE_COREQUISITE_NONE_FITS);
}

static void a_swap_with_any_lab_keeps_the_lab_that_is_held(void **state)
{
    (void)state;
    set_lecture_with_labs(0);
    set_section("B", "{'course':'C'}");
    assert_ok(wait_any("s1", "A"));
    assert_ok(change("s1", "B L2"));
    set_section("A", "{'capacity':1}");
    assert_string_equal(timetable_of("s1"), "L2 A");
}

static void changing_the_lab_keeps_the_place(void **state)
{
    (void)state;
    set_lecture_with_labs(0);
    set_section("B", "{'course':'C','capacity':0}");
    assert_ok(wait_for("s1", "A L1"));
    assert_ok(wait_for("s2", "A L2"));
    assert_ok(wait_for("s1", "L2 A"));
    assert_string_equal(queue_of("A"), "s1 s2");
    assert_string_equal(queue_of("L2"), "s1 s2");
    assert_string_equal(queue_of("L1"), "");
    assert_ok(wait_any("s1", "A"));
    assert_ok(wait_for("s1", "A L2"));
    assert_string_equal(queue_of("A"), "s1 s2");
    assert_ok(wait_for("s1", "B L2"));
    assert_string_equal(queue_of("L2"), "s2 s1");
}

static void a_queue_has_a_capacity(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0,'waitlist_capacity':1}");
    set_section("B", "{}");
    assert_ok(wait_for("s1", "A"));
    assert_string_equal(wait_for("s2", "A"), "waitlist_limit:A");
    assert_string_equal(change("s2", "A"), "section_full:A");
    assert_int_equal(draft.problems->message->id, MESSAGE_SECTION_FULL_QUEUE_TOO);
    assert_ok(wait_for("s1", "A -B"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(deadlines_count_from_the_first_meeting),
        school_test(after_the_drop_deadline_a_student_can_only_withdraw),
        school_test(a_waitlist_ends_at_the_add_deadline),
        school_test(an_override_for_one_enrolment_is_used_up),
        school_test(an_override_for_an_entry_ends_with_it),
        school_test(an_override_of_a_hold_covers_no_later_one),
        school_test(taking_another_section_makes_the_entry_a_swap),
        school_test(dropping_a_course_does_not_enrol_in_it_again),
        school_test(any_lab_that_fits_will_do),
        school_test(a_swap_with_any_lab_keeps_the_lab_that_is_held),
        school_test(changing_the_lab_keeps_the_place),
        school_test(a_queue_has_a_capacity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
