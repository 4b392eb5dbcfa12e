#include "registry/model/notice.h"
#include "registry/rules/judge.h"
#include "tests/registry/rules/school.h"

/* A section with one seat, which `holder` has. */
static void fill(const char *section, const char *holder)
{
    set_section(section, "{'capacity':1}");
    assert_ok(change(holder, section));
}

static void seats_go_to_waiters_in_order(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1}");
    assert_ok(wait_for("s1", "A"));
    assert_string_equal(roster_of("A"), "s1");
    assert_ok(wait_for("s3", "A"));
    assert_ok(wait_for("s2", "A"));
    assert_ok(wait_for("s4", "A"));
    assert_ok(wait_for("s3", "A"));
    const student_t *second = term_student(draft.term, "s2");
    assert_int_equal(place_position(TAILQ_FIRST(&second->waiters)->places), 2);
    assert_ok(change("s1", "-A"));
    assert_string_equal(change("s5", "A"), "section_full:A");
    set_section("A", "{'capacity':2}");
    assert_string_equal(roster_of("A"), "s3 s2");
    assert_string_equal(queue_of("A"), "s4");
    char kind[NOTICE_KIND_SIZE];
    assert_string_equal(notice_plain_name(&second->notices->event, kind), "promoted");
}

static void promotions_cascade_through_drops(void **state)
{
    (void)state;
    fill("A", "s1");
    fill("B", "s2");
    fill("C", "s3");
    assert_ok(wait_for("s4", "C"));
    assert_ok(wait_for("s3", "B -C"));
    assert_ok(wait_for("s2", "A -B"));
    assert_ok(change("s1", "-A"));
    assert_string_equal(timetable_of("s2"), "A");
    assert_string_equal(timetable_of("s3"), "B");
    assert_string_equal(timetable_of("s4"), "C");
    assert_int_equal(draft.term->waiter_count, 0);
}

static void an_ineligible_waiter_keeps_the_place(void **state)
{
    (void)state;
    fill("A", "s1");
    assert_ok(wait_for("s2", "A"));
    assert_ok(wait_for("s3", "A"));
    set_student("s2", "{'hold':'Fees'}");
    assert_ok(change("s1", "-A"));
    assert_string_equal(roster_of("A"), "s3");
    assert_ok(change("s3", "-A"));
    problem_t *why = NULL;
    const waiter_t *waiter = TAILQ_FIRST(&draft.term->waiters);
    assert_int_equal(judge_waiter(draft.term, waiter, draft.now, draft.pool, &why),
                     VERDICT_REFUSED);
    assert_string_equal(why->code, "hold");
    set_student("s2", "{'hold':''}");
    assert_string_equal(roster_of("A"), "s2");
}

static void time_alone_promotes(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1,'reserved':[{'group':'g','seats':1,'until':'2027-01-06'}]}");
    assert_ok(wait_for("s1", "A"));
    set_student("s1", "{'opens_at':'2027-01-07'}");
    assert_int_equal(agenda_due(&agenda, draft.term),
                     calendar_parse_instant("UTC", "2027-01-06 05:00"));
    set_clock("2027-01-06");
    assert_string_equal(roster_of("A"), "");
    set_clock("2027-01-07");
    assert_string_equal(roster_of("A"), "s1");
    assert_int_equal(agenda_due(&agenda, draft.term), INT64_MAX);
}

static void leave_to_overfill_does_not_wait_on_a_reservation(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1,'reserved':[{'group':'g','seats':1}]}");
    assert_ok(wait_for("s1", "A"));
    assert_ok(RUN(REGISTRAR, override_grant(&draft, "s1", "A", "section_full", "Graduating")));
    assert_string_equal(roster_of("A"), "s1");
}

static void an_entry_carries_its_lab(void **state)
{
    (void)state;
    set_section("L", "{'course':'CH1','component':'lecture'}");
    set_section("X", "{'course':'CH1','component':'lab','capacity':0}");
    assert_string_equal(wait_for("s1", "X"), "corequisite:X");
    assert_ok(wait_for("s1", "L X"));
    assert_ok(wait_for("s2", "L X"));
    assert_ok(wait_for("s3", "L X"));
    assert_string_equal(roster_of("L"), "");
    assert_ok(RUN(ACTOR_STUDENT, waitlist_leave(&draft, "s1", "X")));
    set_section("X", "{'capacity':1}");
    assert_string_equal(timetable_of("s2"), "L X");
    assert_string_equal(queue_of("L"), "s3");
}

static void crosslisted_sections_share_a_queue(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1,'crosslist':'X'}");
    set_section("B", "{'capacity':1,'crosslist':'X'}");
    assert_ok(change("s1", "A"));
    assert_ok(wait_for("s2", "B"));
    assert_ok(wait_for("s3", "A"));
    assert_int_equal(place_position(TAILQ_FIRST(&term_section(draft.term, "A")->queue)), 2);
    assert_ok(change("s1", "-A"));
    assert_string_equal(roster_of("B"), "s2");
    assert_string_equal(queue_of("A"), "s3");
}

static void entries_are_limited_but_can_be_amended(void **state)
{
    (void)state;
    fill("A", "s1");
    fill("B", "s1");
    fill("C", "s2");
    set_term("{'max_waitlists':1}");
    assert_ok(wait_for("s2", "A"));
    assert_ok(wait_for("s3", "A"));
    assert_string_equal(wait_for("s2", "B"), "waitlist_limit");
    assert_ok(wait_for("s2", "A -C"));
    assert_ok(change("s1", "-A"));
    assert_string_equal(timetable_of("s2"), "A");
}

static void a_fallback_taken_meanwhile_costs_no_place(void **state)
{
    (void)state;
    set_section("L", "{'course':'CH1','component':'lecture'}");
    set_section("X", "{'course':'CH1','component':'lab','capacity':0}");
    set_section("Y", "{'course':'CH1','component':'lab'}");
    assert_ok(wait_for("s1", "L X"));
    assert_ok(wait_for("s2", "L X"));
    assert_ok(change("s1", "L Y"));
    assert_ok(wait_for("s1", "L X -Y"));
    assert_string_equal(queue_of("X"), "s1 s2");
    assert_string_equal(queue_of("L"), "s2");
    assert_int_equal(term_section(draft.term, "L")->waiting, 1);
    set_section("X", "{'capacity':1}");
    assert_string_equal(timetable_of("s1"), "L X");
}

static void an_entry_drops_what_was_gained_since(void **state)
{
    (void)state;
    fill("A", "s1");
    fill("B", "s1");
    assert_ok(wait_for("s2", "B"));
    assert_ok(wait_for("s2", "A -B"));
    assert_ok(change("s1", "-B"));
    assert_string_equal(timetable_of("s2"), "B");
    assert_ok(change("s1", "-A"));
    assert_string_equal(timetable_of("s2"), "A");
}

static void an_entry_waits_for_only_so_many_sections(void **state)
{
    (void)state;
    const char *all = "";
    for (int i = 0; i <= WAITLIST_ENTRY_SECTIONS; i++) {
        const char *id = mmpool_printf(draft.pool, "S%02d", i);
        set_section(id, "{'capacity':1}");
        all = mmpool_printf(draft.pool, "%s %s", all, id);
    }
    assert_ok(wait_for("s1", all));
    assert_string_equal(wait_for("s2", all), "waitlist_limit");
    assert_ok(wait_for("s2", all + sizeof "S00"));
}

static void positions_count_from_the_front(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0}");
    for (int count = 1; count <= 5; count++) {
        assert_ok(wait_for(mmpool_printf(draft.pool, "s%d", count), "A"));
        int position = 0;
        const place_t *place;
        TAILQ_FOREACH (place, &term_section(draft.term, "A")->queue, of_section) {
            assert_int_equal(place_position(place), ++position);
        }
        assert_int_equal(position, count);
    }
}

static void notices_are_bounded_and_marked_read(void **state)
{
    (void)state;
    set_section("A", "{}");
    for (int i = 0; i < TERM_NOTICES_KEPT + 5; i++) {
        assert_ok(RUN(REGISTRAR, change_make(&draft, "s1", change_of(i % 2 ? "-A" : "A"), NULL)));
    }
    const student_t *student = term_student(draft.term, "s1");
    int count = 0;
    for (const notice_t *notice = student->notices; notice; notice = notice->next) {
        count++;
    }
    assert_int_equal(count, TERM_NOTICES_KEPT);
    assert_ok(RUN(ACTOR_STUDENT, notices_mark_read(&draft, "s1", INT64_MAX)));
    assert_int_equal(student->notices_read, student->notices->event.seq);
}

/* `count` new students, numbered from `first`, each enrol in the section or wait for it. */
static void crowd(const char *section, int first, int count)
{
    for (int i = first; i < first + count; i++) {
        const char *id = mmpool_printf(draft.pool, "c%d", i);
        set_student(id, "{}");
        assert_ok(wait_for(id, section));
    }
}

static void an_edit_judges_only_those_whom_it_can_affect(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1,'reserved':[{'group':'g','seats':1}],"
                     "'meetings':[{'room':'1'}]}");
    crowd("A", 0, 20);
    fill("B", "s1");
    crowd("B", 20, 20);
    fill("C", "s2");
    assert_ok(wait_for("s3", "C"));
    draft.effort = 0;
    set_section("A", "{'title':'New','meetings':[{'room':'2'}]}");
    set_term("{'name':'Renamed','max_waitlists':9}");
    set_section("D", "{}");
    assert_ok(RUN(REGISTRAR, section_cancel(&draft, "D", NULL)));
    assert_int_equal(draft.effort, 0);
    set_section("C", "{'capacity':2}");
    assert_string_equal(roster_of("C"), "s2 s3");
    assert_int_equal(draft.effort, 1);
    /* No setting gives a seat to those who wait for B. */
    set_term("{'max_credits':30}");
    assert_int_equal(draft.effort, 1 + 20);
}

static void an_edit_reaches_the_course_and_the_ring_that_it_leaves(void **state)
{
    (void)state;
    fill("A", "s1");
    assert_ok(wait_for("s2", "A"));
    set_section("L", "{'course':'A','component':'lab'}");
    set_section("A", "{'capacity':2}");
    assert_string_equal(queue_of("A"), "s2");
    set_section("L", "{'course':'L'}");
    assert_string_equal(roster_of("A"), "s1 s2");

    set_section("X", "{'capacity':1,'crosslist':'Y'}");
    set_section("Y", "{'capacity':1}");
    assert_ok(change("s3", "X"));
    assert_ok(wait_for("s4", "Y"));
    set_section("X", "{'crosslist':''}");
    assert_string_equal(roster_of("Y"), "s4");
}

static void an_edit_reaches_holders_and_those_with_leave_to_overfill(void **state)
{
    (void)state;
    set_term("{'max_credits':6}");
    set_section("H", "{}");
    fill("A", "s1");
    assert_ok(change("s2", "H"));
    assert_ok(wait_for("s2", "A"));
    set_section("H", "{'credits':4}");
    set_section("A", "{'capacity':2}");
    assert_string_equal(queue_of("A"), "s2");
    set_section("H", "{'meetings':[{'days':['mon'],'start':'09:00','end':'10:00'}]}");
    set_section("A", "{'credits':2,'meetings':[{'days':['mon'],'start':'09:00','end':'10:00'}]}");
    assert_string_equal(queue_of("A"), "s2");
    set_section("H", "{'meetings':[]}");
    assert_string_equal(roster_of("A"), "s1 s2");

    assert_ok(wait_for("s3", "A"));
    set_section("A", "{'prerequisites':'P1'}");
    assert_ok(RUN(REGISTRAR, override_grant(&draft, "s3", "A", "section_full", "Dean")));
    assert_string_equal(queue_of("A"), "s3");
    set_section("A", "{'prerequisites':''}");
    assert_string_equal(roster_of("A"), "s1 s2 s3");
}

static void a_drop_counts_the_roster_once(void **state)
{
    (void)state;
    set_section("A", "{'capacity':50}");
    crowd("A", 0, 100);
    set_section("A", "{'reserved':[{'group':'g','seats':5}]}");
    draft.effort = 0;
    assert_ok(change("c0", "-A"));
    assert_int_equal(term_section(draft.term, "A")->waiting, 50);
    assert_int_equal(draft.effort, 50 + 49);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(seats_go_to_waiters_in_order),
        school_test(promotions_cascade_through_drops),
        school_test(an_ineligible_waiter_keeps_the_place),
        school_test(time_alone_promotes),
        school_test(leave_to_overfill_does_not_wait_on_a_reservation),
        school_test(an_entry_carries_its_lab),
        school_test(crosslisted_sections_share_a_queue),
        school_test(entries_are_limited_but_can_be_amended),
        school_test(a_fallback_taken_meanwhile_costs_no_place),
        school_test(an_entry_drops_what_was_gained_since),
        school_test(an_entry_waits_for_only_so_many_sections),
        school_test(an_edit_judges_only_those_whom_it_can_affect),
        school_test(an_edit_reaches_the_course_and_the_ring_that_it_leaves),
        school_test(an_edit_reaches_holders_and_those_with_leave_to_overfill),
        school_test(a_drop_counts_the_roster_once),
        school_test(positions_count_from_the_front),
        school_test(notices_are_bounded_and_marked_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
