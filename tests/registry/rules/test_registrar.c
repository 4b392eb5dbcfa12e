#include "registry/model/access.h"
#include "registry/model/notice.h"
#include "tests/registry/rules/school.h"

#define AT(start) "{'meetings':[{'days':['mon'],'start':'" start ":00','end':'" start ":50'}]}"

static void lowering_capacity_evicts_nobody(void **state)
{
    (void)state;
    set_section("A", "{}");
    assert_ok(change("s1", "A"));
    assert_ok(change("s2", "A"));
    set_section("A", "{'capacity':1}");
    assert_string_equal(draft.affected->student, "s2");
    assert_null(draft.affected->next);
    assert_string_equal(roster_of("A"), "s1 s2");
    assert_ok(wait_for("s3", "A"));
    assert_ok(change("s1", "-A"));
    assert_string_equal(roster_of("A"), "s2");
}

static void moving_a_meeting_reports_new_conflicts(void **state)
{
    (void)state;
    set_section("A", AT("09"));
    set_section("B", AT("10"));
    set_section("C", AT("11"));
    assert_ok(change("s1", "A B"));
    assert_ok(change("s2", "B"));
    set_section("B", AT("09"));
    assert_string_equal(draft.affected->student, "s1");
    assert_string_equal(draft.affected->other, "A");
    assert_null(draft.affected->next);
    char kind[NOTICE_KIND_SIZE];
    assert_string_equal(notice_plain_name(&term_student(draft.term, "s2")->notices->event, kind),
                        "moved");
    assert_ok(change("s1", "C"));
}

static void enrolments_follow_a_change_of_credits(void **state)
{
    (void)state;
    set_section("A", "{}");
    set_student("s1", "{'max_credits':3}");
    assert_ok(change("s1", "A"));
    set_section("A", "{'credits':4}");
    assert_int_equal(term_student(draft.term, "s1")->credits, 400);
    assert_string_equal(draft.affected->code, "credit_limit");
}

static void cancelling_frees_seats_and_places(void **state)
{
    (void)state;
    set_section("A", "{'capacity':1}");
    assert_ok(change("s1", "A"));
    assert_ok(wait_for("s2", "A"));
    assert_ok(wait_for("s3", "A"));
    assert_ok(RUN(REGISTRAR, student_cancel(&draft, "s1", NULL)));
    assert_string_equal(roster_of("A"), "s2");
    assert_ok(RUN(REGISTRAR, section_cancel(&draft, "A", "No room")));
    assert_string_equal(draft.affected->student, "s3");
    assert_string_equal(draft.affected->next->student, "s2");
    assert_string_equal(timetable_of("s2"), "");
    assert_int_equal(draft.term->waiter_count + draft.term->catalog_count, 0);
    assert_string_equal(change("s2", "A"), "unknown_section:A");
}

static void acting_for_a_student_records_only_needed_overrides(void **state)
{
    (void)state;
    set_section("A", "{'capacity':0,'prerequisites':'CS1'}");
    set_term("{'open':false}");
    authority_t authority = {RULE_SECTION_FULL | RULE_HOLD, "Dean's request", false};
    assert_string_equal(RUN(REGISTRAR, change_make(&draft, "s1", change_of("A"), &authority)),
                        "prerequisite:A");
    authority.overrides |= RULE_PREREQUISITE;
    assert_ok(RUN(REGISTRAR, change_make(&draft, "s1", change_of("A"), &authority)));
    const override_t *first = term_student(draft.term, "s1")->overrides;
    assert_string_equal(first->grant.name, "prerequisite");
    assert_string_equal(first->next->grant.text, "Dean's request");
    assert_null(first->next->next);
}

static void invalid_records_are_refused(void **state)
{
    (void)state;
    static const char *const sections[] = {
        "{'id':' A'}",
        "{'course':''}",
        "{'capacity':null}",
        "{'max_credits':1}",
        "{'meetings':[{'start':'09:00'}]}",
        "{'meetings':[{'start':'09:00','end':'09:00'}]}",
        "{'reserved':[{'seats':1}]}",
    };
    set_section("A", "{}");
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        const section_spec_t *spec =
            school_record(&section_type, term_section(draft.term, "A")->spec, "%s", sections[i]);
        assert_string_equal(RUN(REGISTRAR, section_put(&draft, spec)), "invalid_request");
    }
    student_spec_t student = *term_student(draft.term, "s1")->spec;
    student.name = "Latin-1 \xe9";
    assert_string_equal(RUN(REGISTRAR, student_put(&draft, &student)), "invalid_request");
    settings_t settings = *draft.term->settings;
    settings.timezone = "Mars/Olympus";
    assert_string_equal(RUN(REGISTRAR, settings_put(&draft, &settings)), "invalid_request");
}

static void codes_forgive_typing_and_can_be_replaced(void **state)
{
    (void)state;
    assert_null(access_student(draft.term, "s1", ""));
    assert_ok(RUN(REGISTRAR, student_set_code(&draft, "s1", "01AB-CDEF-GHJK-MNPQ")));
    const student_t *student = access_student(draft.term, "s1", " olab cdefghjkmnpq\n");
    assert_non_null(student);
    assert_null(access_student(draft.term, "s1", "01AB-CDEF-GHJK-MNPQ-R"));
    assert_null(access_student(draft.term, "s2", "01AB-CDEF-GHJK-MNPQ"));
    int64_t epoch = student->epoch;
    char code[ACCESS_CODE_SIZE];
    access_format_code((const unsigned char *)"\x00\x44\x32\x14\xc7\x42\x54\xb6\x35\xdf", code);
    assert_string_equal(code, "0123-4567-89AB-CDEZ");
    assert_ok(RUN(REGISTRAR, student_set_code(&draft, "s1", code)));
    assert_null(access_student(draft.term, "s1", "01AB-CDEF-GHJK-MNPQ"));
    assert_true(student->epoch > epoch);
}

static void the_last_token_cannot_be_revoked(void **state)
{
    (void)state;
    assert_ok(RUN(REGISTRAR, registrar_add(&draft, "first", "one")));
    assert_string_equal(RUN(REGISTRAR, registrar_add(&draft, "first", "two")), "name_taken");
    assert_string_equal(RUN(REGISTRAR, staff_revoke(&draft, "first")), "last_registrar");
    assert_ok(RUN(REGISTRAR, registrar_add(&draft, "second", "two")));
    assert_ok(RUN(REGISTRAR, staff_revoke(&draft, "first")));
    assert_null(access_staff(draft.term, "one"));
    assert_string_equal(access_staff(draft.term, "two")->grant.name, "second");
}

static void the_next_term_keeps_students_but_not_sessions(void **state)
{
    (void)state;
    set_section("A", "{}");
    assert_ok(change("s1", "A"));
    set_student("s1", "{'opens_at':'2027-01-01','groups':['seniors']}");
    assert_ok(RUN(REGISTRAR, student_set_code(&draft, "s1", "CODE")));
    assert_ok(RUN(REGISTRAR, student_complete(&draft, "s1", "CS1", "B")));
    assert_ok(RUN(REGISTRAR, student_cancel(&draft, "s2", NULL)));

    draft_t next;
    draft_init(&next, term_create(draft.term->secret), draft.pool, draft.now);
    assert_int_equal(term_found(&next, "Fall", NULL, draft.term), VERDICT_DONE);
    const student_t *student = access_student(next.term, "s1", "code");
    assert_true(student_in_group(student, "seniors"));
    assert_string_equal(student_completion(student, "CS1")->grade, "B");
    assert_int_equal(student->spec->opens_at + student->credits + next.term->settings->open, 0);
    assert_null(term_student(next.term, "s2"));
    assert_string_equal(next.term->settings->timezone, "America/New_York");
    unsigned char keys[2][ACCESS_KEY_SIZE];
    access_derive_key(draft.term, "session", keys[0]);
    access_derive_key(next.term, "session", keys[1]);
    assert_memory_not_equal(keys[0], keys[1], ACCESS_KEY_SIZE);
    term_destroy(next.term);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(lowering_capacity_evicts_nobody),
        school_test(moving_a_meeting_reports_new_conflicts),
        school_test(enrolments_follow_a_change_of_credits),
        school_test(cancelling_frees_seats_and_places),
        school_test(acting_for_a_student_records_only_needed_overrides),
        school_test(invalid_records_are_refused),
        school_test(codes_forgive_typing_and_can_be_replaced),
        school_test(the_last_token_cannot_be_revoked),
        school_test(the_next_term_keeps_students_but_not_sessions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
