#include <string.h>

#include "tests/registry/rules/school.h"

#define MONDAY "'meetings':[{'days':['mon'],'start':'09:00','end':'09:50'}]"

static void complete(const char *student, const char *course, const char *grade)
{
    assert_ok(RUN(REGISTRAR, student_complete(&draft, student, course, grade)));
}

static void a_full_section_refuses(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1}");
    set_section("Z", "{'capacity':0}");
    assert_ok(change("s1", "A"));
    assert_string_equal(change("s2", "A Z"), "section_full:A section_full:Z");
    assert_ok(change("s1", "-A"));
    assert_ok(change("s2", "A"));
}

static void repeating_a_change_emits_nothing(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1}");
    set_section("B", "{}");
    assert_ok(change("s1", "A A -B"));
    set_term("{'open':false}");
    int64_t seq = draft.term->seq;
    assert_ok(change("s1", "A -B"));
    assert_int_equal(draft.term->seq, seq);
    assert_string_equal(roster_of("A"), "s1");
}

static void nonsense_is_not_judged(void **state)
{
    (void)state;
    set_section("A", "{}");
    assert_string_equal(change("s1", "A Q"), "unknown_section:Q");
    assert_string_equal(change("s1", "A -A"), "invalid_request:A");
    assert_string_equal(change("s1", "\xff"), "unknown_section");
    assert_string_equal(change("nobody", "A"), "unknown_student");
}

static void a_swap_is_judged_on_its_result(void **state)
{
    (void)state;
    set_section("A1", "{'course':'CS 101'," MONDAY "}");
    set_section("A2", "{'course':'cs-101'," MONDAY "}");
    set_section("A3", "{'course':'CS101','capacity':0}");
    set_student("s1", "{'max_credits':3}");
    assert_ok(change("s1", "A1"));
    assert_string_equal(change("s1", "A2"), "duplicate_course:A2 time_conflict:A2 credit_limit:A2");
    assert_string_equal(draft.problems->other, "A1");
    assert_string_equal(change("s1", "A3 -A1"), "section_full:A3");
    assert_ok(change("s1", "A2 -A1"));
    assert_string_equal(timetable_of("s1"), "A2");
    assert_string_equal(change("s2", "A1 A2"), "duplicate_course:A2 time_conflict:A2");
}

static void times_apply_by_student_then_group_then_term(void **state)
{
    (void)state;
    set_section("A", "{}");
    set_term("{'opens_at':'2027-01-06 09:00','closes_at':'2027-01-10','windows':["
             "{'group':'seniors','opens_at':'2027-01-05 09:00'}]}");
    set_student("s2", "{'groups':['Seniors']}");
    set_student("s3", "{'groups':['seniors'],'opens_at':'2027-01-07','closes_at':'2027-01-12'}");
    set_clock("2027-01-05 08:59:59");
    assert_string_equal(change("s2", "A"), "not_open:A");
    assert_string_equal(draft.problems->detail, "Your registration opens at 2027-01-05 09:00 EST.");
    set_clock("2027-01-05 09:00");
    assert_ok(change("s2", "A"));
    assert_string_equal(change("s1", "A"), "not_open:A");
    set_clock("2027-01-06 09:00");
    assert_ok(change("s1", "A"));
    assert_string_equal(change("s3", "A"), "not_open:A");
    set_clock("2027-01-10");
    assert_string_equal(change("s4", "A"), "not_open:A");
    assert_ok(change("s3", "A"));
}

static void drops_last_until_their_deadline(void **state)
{
    (void)state;
    set_section("A", "{}");
    assert_ok(change("s1", "A"));
    assert_ok(change("s2", "A"));
    set_term("{'closes_at':'2027-01-10'}");
    set_clock("2027-01-11");
    assert_string_equal(change("s1", "-A"), "not_open:A");
    set_term("{'drop_deadline':'2027-02-01'}");
    assert_ok(change("s1", "-A"));
    set_clock("2027-02-01");
    assert_string_equal(change("s2", "-A"), "not_open:A");
}

static void a_hold_blocks_adding_only(void **state)
{
    (void)state;
    set_section("A", "{}");
    set_section("B", "{}");
    assert_ok(change("s1", "A"));
    set_student("s1", "{'hold':'Library fine'}");
    assert_string_equal(change("s1", "B"), "hold:B");
    assert_ok(change("s1", "-A"));
}

static void prerequisites_need_a_good_enough_pass(void **state)
{
    (void)state;
    set_section("A", "{'prerequisites':'CS101 >= B and (MA101 or MA102)'}");
    set_section("MA101", "{}");
    complete("s1", "cs 101", "B-");
    complete("s1", "MA102", "F");
    assert_string_equal(change("s1", "A"), "prerequisite:A");
    complete("s1", "CS101", "B");
    assert_string_equal(change("s1", "A MA101"), "prerequisite:A");
    complete("s1", "MA102", "");
    assert_ok(change("s1", "A"));
}

static void corequisites_are_taken_together_or_passed(void **state)
{
    (void)state;
    set_section("PH1", "{'corequisites':'MA1'}");
    set_section("MA1", "{}");
    assert_string_equal(change("s1", "PH1"), "corequisite:PH1");
    assert_ok(change("s1", "PH1 MA1"));
    assert_string_equal(change("s1", "-MA1"), "corequisite:PH1");
    assert_ok(change("s1", "-MA1 -PH1"));
    complete("s2", "MA1", "C");
    assert_ok(change("s2", "PH1"));
}

static void components_come_one_of_each(void **state)
{
    (void)state;
    set_section("L", "{'course':'CH1'}");
    set_section("M", "{'course':'CH1','component':'LEC'}");
    set_section("X", "{'course':'CH1','component':'Lab'}");
    set_section("Y", "{'course':'CH1','component':'LAB'}");
    assert_string_equal(change("s1", "L"), "corequisite:L");
    assert_string_equal(change("s1", "L M X"), "duplicate_course:M");
    assert_ok(change("s1", "L X"));
    assert_string_equal(change("s1", "Y"), "duplicate_course:Y");
    assert_string_equal(change("s1", "-X"), "corequisite:L");
    assert_ok(change("s1", "Y -X"));
    assert_ok(change("s1", "-Y -L"));
}

static void crosslisted_sections_share_seats(void **state)
{
    (void)state;
    set_section("A", "{'capacity':2,'crosslist':'X1'}");
    set_section("B", "{'capacity':2,'crosslist':'X1'}");
    set_section("C", "{'capacity':1,'crosslist':'B'}");
    assert_ok(change("s1", "C"));
    assert_string_equal(change("s2", "C"), "section_full:C");
    assert_string_equal(change("s1", "A"), "duplicate_course:A");
    assert_ok(change("s2", "A"));
    assert_string_equal(change("s3", "B"), "section_full:B");
    assert_ok(change("s2", "B -A"));
    set_section("A", "{'crosslist':''}");
    assert_ok(change("s3", "A"));
}

static void reserved_seats_wait_for_their_group(void **state)
{
    (void)state;
    set_section("A",
                "{'capacity':4,'reserved':[{'group':'majors','seats':2,'until':'2027-01-08'}]}");
    set_student("s1", "{'groups':['majors']}");
    assert_ok(change("s1", "A"));
    assert_ok(change("s2", "A"));
    assert_ok(change("s3", "A"));
    assert_string_equal(change("s4", "A"), "reserved:A");
    set_clock("2027-01-08");
    assert_ok(change("s4", "A"));
}

static const char *take_for(const char *section, double credits)
{
    const change_t *request = school_record(
        &change_type, NULL, "{'add':[{'section':'%s','credits':%g}]}", section, credits);
    return RUN(ACTOR_STUDENT, change_make(&draft, "s1", request, NULL));
}

static void students_pick_credits_within_a_range(void **state)
{
    (void)state;
    const student_t *student = term_student(draft.term, "s1");
    set_section("A", "{'credits':1,'max_credits':6,'capacity':1}");
    set_section("B", "{'credits':3,'max_credits':5,'credits_either':true}");
    set_term("{'max_credits':7}");
    assert_ok(change("s1", "A"));
    assert_int_equal(student->credits, 100);
    assert_ok(take_for("A", 2.5));
    assert_ok(change("s1", "A"));
    assert_int_equal(student->credits, 250);
    assert_string_equal(take_for("A", 7), "invalid_request:A");
    assert_string_equal(take_for("B", 4), "invalid_request:B");
    assert_string_equal(take_for("B", 5), "credit_limit:B");
    set_student("s1", "{'max_credits':7.5}");
    assert_ok(take_for("B", 5));
}

static void an_override_covers_one_rule_student_and_section(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0,'prerequisites':'CS1'}");
    set_section("B", "{'capacity':0}");
    assert_string_equal(RUN(REGISTRAR, override_grant(&draft, "s1", "A", "section_full", " ")),
                        "invalid_request");
    assert_string_equal(RUN(REGISTRAR, override_grant(&draft, "s1", "A", "gravity", "Why")),
                        "invalid_request");
    assert_ok(RUN(REGISTRAR, override_grant(&draft, "s1", "A", "section_full", "Graduating")));
    assert_string_equal(change("s1", "A B"), "prerequisite:A section_full:B");
    assert_string_equal(change("s2", "A"), "prerequisite:A section_full:A");
    assert_ok(RUN(REGISTRAR, override_revoke(&draft, "s1", "A", "section_full")));
    assert_string_equal(change("s1", "A"), "prerequisite:A section_full:A");
}

static void a_refusal_grows_with_the_sections_and_not_their_pairs(void **state)
{
    (void)state;
    const char *all = "";
    for (int i = 0; i < CHANGE_MAX_SECTIONS; i++) {
        const char *id = mmpool_printf(draft.pool, "S%d", i);
        set_section(id, "{" MONDAY "}");
        all = mmpool_printf(draft.pool, "%s %s", all, id);
    }
    assert_non_null(strstr(change("s1", all), "time_conflict:S63"));
    int count = 0;
    for (const problem_t *problem = draft.problems; problem; problem = problem->next) {
        count++;
    }
    assert_in_range(count, CHANGE_MAX_SECTIONS - 1, 8 * CHANGE_MAX_SECTIONS);
}

static void crosslists_are_divided_as_groups_are(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1,'crosslist':'B|C; D, E'}");
    assert_ok(change("s1", "A"));
    for (char id[] = "B"; id[0] <= 'E'; id[0]++) {
        set_section(id, "{'capacity':1}");
        assert_int_equal(section_free_seats(term_section(draft.term, id)), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(a_full_section_refuses),
        school_test(repeating_a_change_emits_nothing),
        school_test(nonsense_is_not_judged),
        school_test(a_swap_is_judged_on_its_result),
        school_test(times_apply_by_student_then_group_then_term),
        school_test(drops_last_until_their_deadline),
        school_test(a_hold_blocks_adding_only),
        school_test(prerequisites_need_a_good_enough_pass),
        school_test(corequisites_are_taken_together_or_passed),
        school_test(components_come_one_of_each),
        school_test(crosslisted_sections_share_seats),
        school_test(reserved_seats_wait_for_their_group),
        school_test(students_pick_credits_within_a_range),
        school_test(an_override_covers_one_rule_student_and_section),
        school_test(a_refusal_grows_with_the_sections_and_not_their_pairs),
        school_test(crosslists_are_divided_as_groups_are),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
