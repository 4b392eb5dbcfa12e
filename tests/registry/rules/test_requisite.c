#include <string.h>

#include "registry/rules/grade.h"
#include "registry/rules/requisite.h"
#include "tests/registry/rules/school.h"

/* The student has a B in CS101 and a D in MA102. */
static bool has_passed(const void *context, const char *course, int minimum)
{
    (void)context;
    return (strcmp(course, "CS101") == 0 && minimum <= 300) ||
           (strcmp(course, "MA102") == 0 && minimum <= 100);
}

static void expressions_are_evaluated(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        bool met;
    } cases[] = {
        {"CS101", true},
        {"cs-101.", true},
        {"CS 101 AND Ma 102", true},
        {"CS101 and MA101", false},
        {"CS101 and (MA101 or MA102)", true},
        {"MA101 and (CS101 or MA102)", false},
        {"MA101 and CS101 or MA102", true},
        {"MA102 or CS101 and MA101", true},
        {"[MA101 || MA102] && CS101", true},
        {"CS101 >= B", true},
        {"CS101>=B+", false},
        {"CS101 (min B-) and MA102 (C or better)", false},
        {"CS101 (minimum grade of 3.0)", true},
        {"MA102 with C or better or CS101", true},
        {"MA102 with a grade of C or better", false},
        {"CS101 with a minimum grade of B and MA102", true},
        {"CS101 with minimum grade B+", false},
        {"CS101 with A or better", false},
        {"CS101 grade >= B", true},
        {"COMS W3134", false},
        {"6.001 or 18.01", false},
        {"ORG101 or ANDY2", false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (!requisite_is_expression(cases[i].text) ||
            requisite_is_met(cases[i].text, has_passed, NULL) != cases[i].met) {
            fail_msg("%s", cases[i].text);
        }
    }
}

static void prose_is_never_enforced(void **state)
{
    (void)state;
    static const char *const cases[] = {
        "",
        "None",
        "Consent of instructor",
        "Prerequisite: MA101",
        "Year 2",
        "GPA 3.0",
        "MA101 or equivalent",
        "MA101, MA103",
        "(MA101",
        "MA101)",
        "MA101 and",
        "MA 101 or 103",
        "['MA101']",
        "MA101/MA103",
        "60 credits",
        "any 100-level",
        "MA101 (B)",
        "MA101 >= what",
        "先修课程1",
        "not MA101",
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (requisite_is_expression(cases[i]) || !requisite_is_met(cases[i], has_passed, NULL)) {
            fail_msg("%s", cases[i]);
        }
    }
}

static void deep_brackets_are_prose(void **state)
{
    (void)state;
    static char text[60000];
    memset(text, '(', sizeof text - 1);
    assert_false(requisite_is_expression(text));
}

static void grades_share_a_scale(void **state)
{
    (void)state;
    assert_int_equal(grade_points("b+"), 330);
    assert_int_equal(grade_points("3.3"), 330);
    assert_int_equal(grade_points("83"), grade_points("B"));
    assert_int_equal(grade_points(""), grade_points("Pass"));
    assert_true(grade_points("60%") > 0);
    static const char *const failing[] = {"F", "W", "NP", "I", "0", "0.0", "59.9", "不及格"};
    for (size_t i = 0; i < sizeof failing / sizeof *failing; i++) {
        assert_int_equal(grade_points(failing[i]), 0);
    }
    static const char *const unknown[] = {"Q", "101", "A|A*", "|", "3.", "-1"};
    for (size_t i = 0; i < sizeof unknown / sizeof *unknown; i++) {
        assert_int_equal(grade_points(unknown[i]), GRADE_UNKNOWN);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        school_test(expressions_are_evaluated),
        school_test(prose_is_never_enforced),
        school_test(deep_brackets_are_prose),
        school_test(grades_share_a_scale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
