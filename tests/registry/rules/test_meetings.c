#include "registry/rules/meetings.h"
#include "tests/registry/rules/school.h"

#define TERM "'start_date':'2027-01-11','end_date':'2027-04-30'"

/* Both meet on Monday from 09:00 to 09:50 unless their members say otherwise. */
static bool collide(const char *a, const char *b, const char *first_day)
{
    const meeting_t *base =
        school_record(&meeting_type, NULL, "{'days':['mon'],'start':'09:00','end':'09:50'}");
    section_spec_t one = {.meetings = school_record(&meeting_type, base, "{%s}", a),
                          .meeting_count = 1};
    section_spec_t two = {.meetings = school_record(&meeting_type, base, "{%s}", b),
                          .meeting_count = 1};
    bool result = sections_collide(&one, &two, calendar_parse_date(first_day));
    assert_int_equal(result, sections_collide(&two, &one, calendar_parse_date(first_day)));
    return result;
}

static void a_conflict_needs_a_shared_day_and_time(void **state)
{
    (void)state;
    assert_true(collide("", "", ""));
    assert_true(collide("", "'start':'09:49','end':'11:00','days':['mon','fri']", ""));
    assert_false(collide("", "'start':'09:50','end':'11:00'", ""));
    assert_false(collide("", "'days':['tue']", ""));
    assert_false(collide("", "'start':null,'end':null", ""));
    assert_false(collide("'days':[]", "'days':[]", ""));
}

static void a_conflict_needs_a_shared_date(void **state)
{
    (void)state;
    assert_true(collide(TERM, "", ""));
    assert_false(collide("'end_date':'2027-03-05'", "'start_date':'2027-03-08'", ""));
    assert_true(collide("'end_date':'2027-03-08'", "'start_date':'2027-03-08'", ""));
    /* The ranges overlap from a Tuesday to a Sunday, which holds no Monday. */
    assert_false(collide("'end_date':'2027-03-07'", "'start_date':'2027-03-02'", ""));
}

static void week_lists_must_meet(void **state)
{
    (void)state;
    assert_false(collide("'weeks':[1,3,5]", "'weeks':[2,4,6]", ""));
    assert_true(collide("'weeks':[1,3,5]", "'weeks':[5,6]", ""));
    assert_true(collide("'weeks':[7]", "", ""));
    assert_false(collide("'weeks':[1,3]," TERM, "'weeks':[2,4]", ""));
    assert_false(collide("'weeks':[1,2]," TERM, "'start_date':'2027-01-25'", ""));
    assert_true(collide("'weeks':[1,3]," TERM, "'start_date':'2027-01-25'", ""));
}

static void weeks_count_from_the_term(void **state)
{
    (void)state;
    const char *late = "'weeks':[9,10],'start_date':'2027-03-08','end_date':'2027-03-19'";
    assert_true(collide(late, "'weeks':[10]," TERM, ""));
    assert_false(collide(late, "'weeks':[1,2]," TERM, ""));
    assert_false(collide("'weeks':[1,2]", "'start_date':'2027-01-25'", "2027-01-13"));
    assert_true(collide("'weeks':[3]", "'start_date':'2027-01-25'", "2027-01-13"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(a_conflict_needs_a_shared_day_and_time),
        school_test(a_conflict_needs_a_shared_date),
        school_test(week_lists_must_meet),
        school_test(weeks_count_from_the_term),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
